"""The Apollo method: penetrating meteoroid flux, reliability and skin thickness."""

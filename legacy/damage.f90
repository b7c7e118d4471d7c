!> What the two main programs have in common: impact damage, and the panel around it.
module damage
    use pistre_base, only: dp
    use laminates, only: laminate
    use holes, only: lekhole
    implicit none
    private
    public :: panel, damage_law, damage_law_of, apply_limits, energy_factor
    public :: lost_bays, lost_bays_of, panel_stiffness, design_strains

    real(dp), parameter :: penetration_length = 0.01_dp, hole_length = 0.1_dp

    type :: panel
        type(laminate) :: skin
        real(dp) :: failure_strain, toughness, impactor_diameter
        integer :: spars
        real(dp) :: spar_stiffness  !< asked for in 10**6 lb, and used as lb
        real(dp) :: spacing, adjacent_width, remote_width, characteristic_length
        real(dp) :: energy_coefficient
        integer :: event
        real(dp) :: design_strain
    end type

    !> strength/undamaged = 1/(1 + c1 c2 c3 c4 c5 we), with c5 = a4 (k energy)**b4.
    type :: damage_law
        real(dp) :: c1 = 0, c2 = 0, c3 = 0, c4 = 1, we = 0, a4 = 0, b4 = 0
        real(dp) :: hole_diameter = 0, hole_strength = 0
        real(dp) :: cutoff = 0, threshold = 0  !< energies, ft-lb
    end type

    type :: lost_bays
        real(dp) :: concentration = 0  !< averaged over the characteristic length
        real(dp) :: adjacent = 0, remote = 0, total = 0  !< load carried per unit of far strain
        real(dp) :: failure_load = 0
    end type

contains

    pure subroutine damage_law_of(p, law, status)
        type(panel), intent(in) :: p
        type(damage_law), intent(out) :: law
        integer, intent(inout) :: status
        real(dp) :: radius, capped, net_width, factor

        law%c1 = 0.54671_dp*(p%skin%ex/p%skin%fibre_modulus)**0.52647_dp
        radius = p%impactor_diameter/2
        call lekhole(p%skin%a, penetration_length, radius, 1.2_dp*radius, law%c2, status)
        law%c3 = 0.499_dp/p%skin%thickness**0.5056_dp
        law%a4 = 0.07486_dp/p%toughness + 0.01448_dp
        capped = min(p%toughness, 5.554_dp)
        law%b4 = (-0.00981_dp*capped + 0.10897_dp)*capped + 0.43449_dp
        net_width = 1 - p%impactor_diameter/(2*(p%adjacent_width + p%spacing/2))
        law%we = (2 + net_width**3.0_dp)/net_width - 1

        ! The cutoff is the energy at which the damage is as bad as a hole.
        law%hole_diameter = p%impactor_diameter + 6*p%skin%thickness
        call strength_with_hole(p, law%hole_diameter, law%hole_strength, status)
        factor = (1/law%hole_strength - 1)/(law%c1*law%c2*law%c3*law%c4*law%we)
        law%cutoff = (factor/law%a4)**(1/law%b4)/p%energy_coefficient
        law%threshold = law%cutoff/10
        if (law%threshold > 20) law%threshold = 20
    end subroutine

    pure real(dp) function energy_factor(p, law, energy)
        type(panel), intent(in) :: p
        type(damage_law), intent(in) :: law
        real(dp), intent(in) :: energy

        energy_factor = law%a4*(p%energy_coefficient*energy)**law%b4
    end function

    !> Override the law's strength ratio: with a growing hole above the cutoff, and with no damage
    !> below the threshold.
    pure subroutine apply_limits(p, law, energy, ratio, status)
        type(panel), intent(in) :: p
        type(damage_law), intent(in) :: law
        real(dp), intent(in) :: energy
        real(dp), intent(inout) :: ratio
        integer, intent(inout) :: status
        real(dp) :: growth

        if (energy > law%cutoff) then
            growth = 1/p%toughness
            if (energy <= 2*law%cutoff) growth = (energy - law%cutoff)*growth/law%cutoff
            call strength_with_hole(p, law%hole_diameter + growth, ratio, status)
        end if
        if (energy < law%threshold) ratio = 1
    end subroutine

    pure subroutine strength_with_hole(p, diameter, ratio, status)
        type(panel), intent(in) :: p
        real(dp), intent(in) :: diameter
        real(dp), intent(out) :: ratio
        integer, intent(inout) :: status
        real(dp) :: concentration

        call lekhole(p%skin%a, hole_length, diameter/2, 1.5_dp*(diameter/2), concentration, status)
        ratio = 1/concentration
    end subroutine

    !> The panel with a slit across the struck bay, or across two for events 2 and 3.
    pure subroutine lost_bays_of(p, bays, status)
        type(panel), intent(in) :: p
        type(lost_bays), intent(out) :: bays
        integer, intent(inout) :: status
        real(dp) :: a, b, length, remote_width, adjacent, remote

        length = min(p%characteristic_length, p%adjacent_width)
        if (p%event == 2 .or. p%event == 3) then
            a = 2*p%impactor_diameter
            b = p%spacing
            remote_width = p%remote_width
            length = min(length, remote_width)
        else
            a = p%impactor_diameter
            b = p%spacing/2
            remote_width = p%remote_width + p%spacing
        end if
        call lekhole(p%skin%a, length, a, b, bays%concentration, status)
        call lekhole(p%skin%a, p%adjacent_width, a, b, adjacent, status)
        call lekhole(p%skin%a, remote_width, a, b, remote, status)
        bays%adjacent = p%skin%thickness*p%skin%ex*p%adjacent_width*adjacent
        bays%remote = p%skin%thickness*p%skin%ex*remote_width*remote
        bays%total = bays%adjacent + bays%remote + p%spars*p%spar_stiffness
        bays%failure_load = p%failure_strain/bays%concentration*bays%total
    end subroutine

    !> Load per unit strain of the undamaged panel, counting `spars` spars.
    pure real(dp) function panel_stiffness(p, spars)
        type(panel), intent(in) :: p
        integer, intent(in) :: spars

        panel_stiffness = p%skin%thickness*p%skin%ex &
                          *(p%adjacent_width + p%remote_width + 2*p%spacing) + spars*p%spar_stiffness
    end function

    !> The allowable strains under requirements 1 to 4, from those for initial and final failure.
    pure function design_strains(initial, final) result(strains)
        real(dp), intent(in) :: initial, final
        real(dp) :: strains(4)

        strains = [final, 1.25_dp*final, 1.5_dp*initial, initial]
        if (strains(2) < strains(3)) strains(3) = strains(2)
    end function

end module

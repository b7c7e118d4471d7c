"""PISTRE3 and PISTRE4: strength and reliability of impact-damaged composite panels."""

! For the routines of a user's listing that f2py cannot call as they stand.

!> LAMAD reads standard input; point that at a file.
subroutine call_lamad(path, values)
    implicit none
    character(*), intent(in) :: path
    double precision, intent(out) :: values(10)

    open (5, file=path, status='old', action='read')
    call lamad(values(1), values(2), values(3), values(4), values(5), values(6), values(7), &
               values(8), values(9), values(10))
    close (5)
end subroutine

!> LEKHOLE finds the stiffness in a common block.
subroutine call_lekhole(stiffness, a0, a, b, average)
    implicit none
    double precision, intent(in) :: stiffness(6), a0, a, b
    double precision, intent(out) :: average
    double precision :: shared(6)
    common /lam/ shared

    shared = stiffness
    call lekhole(a0, a, b, average)
end subroutine

!> The listing's GAMMA, which the compiler flags rename.
subroutine call_gamma(x, answer)
    implicit none
    double precision, intent(in) :: x
    double precision, intent(out) :: answer
    double precision, external :: gammf

    answer = gammf(x)
end subroutine

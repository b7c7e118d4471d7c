!> Precision, pi, and the status codes that stand for the listing's STOP and its endless loops.
module pistre_base
    use, intrinsic :: iso_fortran_env, only: dp => real64
    implicit none

    real(dp), parameter :: pi = 4*atan(1.0_dp)

    !> A routine leaves `status` alone unless it fails, so a caller may test once for several calls.
    integer, parameter :: ok = 0
    integer, parameter :: zero_slope = 1
    integer, parameter :: endless_chi_square = 2
    integer, parameter :: endless_threat_fit = 3
    integer, parameter :: endless_integral = 4
end module

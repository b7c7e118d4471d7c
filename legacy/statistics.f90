!> The Weibull machinery: CHQ, GAMMA, and PISTRE4's fit of the impact threat.
module statistics
    use, intrinsic :: ieee_arithmetic, only: ieee_is_nan
    use pistre_base, only: dp, pi, endless_chi_square, endless_threat_fit
    implicit none
    private
    public :: scatter, scatter_of, weibull, survival, fit_threat, chq, stirling_gamma

    !> Neither loop of the listing's threat fit has a limit. The first can wander for a million
    !> steps and then end by luck; one still `patience`/n from its answer after n steps will not.
    real(dp), parameter :: patience = 1000
    integer, parameter :: max_steps = 10000000, max_strides = 20000
    real(dp), parameter :: fit_tolerance = 1e-6_dp

    type :: weibull
        real(dp) :: shape = 0, scale = 0
    end type

    !> What turns a mean strength into a Weibull scale at 95% confidence.
    type :: scatter
        real(dp) :: shape = 0
        real(dp) :: mean_over_scale = 0  !< gamma(1 + 1/shape)
        real(dp) :: chi_square = 0  !< the 95% point for twice the sample size
        real(dp) :: confidence = 0  !< (chi_square/degrees)**(1/shape)
    end type

contains

    !> A shape or sample size of 0 asks for the default.
    pure subroutine scatter_of(shape, default_shape, sample_size, spread, status)
        real(dp), intent(in) :: shape, default_shape
        integer, intent(in) :: sample_size
        type(scatter), intent(out) :: spread
        integer, intent(inout) :: status
        integer :: degrees

        spread%shape = merge(default_shape, shape, shape == 0)
        degrees = 2*merge(15, sample_size, sample_size == 0)
        spread%mean_over_scale = stirling_gamma(1 + 1/spread%shape)
        call chq(degrees, 0.95_dp, 0.01_dp, spread%chi_square, status)
        spread%confidence = (spread%chi_square/degrees)**(1/spread%shape)
    end subroutine

    elemental real(dp) function survival(x, scale, shape)
        real(dp), intent(in) :: x, scale, shape

        survival = exp(-(x/scale)**shape)
    end function

    !> The distribution with a given mode, and probability `chance` of exceeding `tail`.
    pure subroutine fit_threat(mode, tail, chance, threat, status)
        real(dp), intent(in) :: mode, tail, chance
        type(weibull), intent(out) :: threat
        integer, intent(inout) :: status
        real(dp) :: hazard, next, error, closest
        integer :: step

        hazard = -log(chance)
        threat%shape = 2
        closest = huge(closest)
        do step = 1, max_steps
            next = log((threat%shape - 1)/(threat%shape*hazard))/log(mode/tail)
            error = abs(next/threat%shape - 1)
            threat%shape = (threat%shape + next)/2
            if (error < fit_tolerance) exit
            if (threat%shape <= 1) then
                call walk_to_shape(hazard, mode/tail, threat%shape, status)
                exit
            end if
            closest = min(closest, error)
            if (step*closest > patience .or. step == max_steps) then
                status = endless_threat_fit
                exit
            end if
        end do
        threat%scale = tail/hazard**(1/threat%shape)
    end subroutine

    !> The fall-back: strides from 2, halved each time that the shape is passed.
    pure subroutine walk_to_shape(hazard, ratio, shape, status)
        real(dp), intent(in) :: hazard, ratio
        real(dp), intent(out) :: shape
        integer, intent(inout) :: status
        real(dp) :: stride, miss, last_miss
        integer :: step

        shape = 2
        stride = 0.1_dp
        last_miss = 1
        do step = 1, max_strides
            miss = ((shape - 1)/(shape*hazard))**(1/shape)/ratio - 1
            if (abs(miss) < fit_tolerance) return
            if (miss/last_miss < 0) stride = stride/2
            last_miss = miss
            if (miss > 0) then
                shape = shape - stride
                if (abs(shape - 1) >= fit_tolerance) cycle
                stride = stride/2
            end if
            shape = shape + stride
        end do
        status = endless_threat_fit
    end subroutine

    !> The chi-square quantile, by trapezoids that narrow tenfold at each overshoot.
    pure subroutine chq(degrees, probability, first_step, quantile, status)
        integer, intent(in) :: degrees
        real(dp), intent(in) :: probability, first_step
        real(dp), intent(out) :: quantile
        integer, intent(inout) :: status
        real(dp) :: half, norm, total, step, x, left, right, area
        logical :: creeping

        half = degrees/2.0_dp
        norm = 2**half*stirling_gamma(half)
        ! With one degree of freedom the density is infinite at zero.
        creeping = degrees == 1
        x = merge(1e-15_dp, 0.0_dp, creeping)
        left = density(x)
        step = first_step
        total = 0
        do
            if (creeping) then
                step = first_step
                if (x < 1e-4_dp) step = 1e-8_dp
                if (x < 1e-6_dp) step = 1e-9_dp
                if (x < 1e-8_dp) step = 1e-10_dp
                if (x < 1e-10_dp) step = 1e-13_dp
            end if
            quantile = x + step
            right = density(quantile)
            area = (left + right)*(quantile - x)/2
            if (area > probability - total) then
                creeping = .false.
                step = step/10
                cycle
            end if
            total = total + area
            if (abs(total - probability) < 1e-11_dp) return
            if (quantile == x .or. ieee_is_nan(total)) exit
            x = quantile
            left = right
        end do
        status = endless_chi_square

    contains

        pure real(dp) function density(at)
            real(dp), intent(in) :: at

            density = at**(half - 1)*exp(-at/2)/norm
        end function

    end subroutine

    !> The listing's GAMMA: Stirling's series at 6 or above, then the recurrence back down.
    pure real(dp) function stirling_gamma(x)
        real(dp), intent(in) :: x
        real(dp) :: z, y, logarithm
        integer :: shift, j

        shift = max(6 - int(x), 0)
        z = shift + x
        y = 1/(z*z)
        logarithm = (z - 0.5_dp)*log(z) + 0.5_dp*log(2*pi) - z &
                    - (1/(12*z))*(((y/140 - 1/105.0_dp)*y + 1/30.0_dp)*y - 1)
        do j = 1, shift
            logarithm = logarithm - log(x + j - 1)
        end do
        stirling_gamma = exp(logarithm)
    end function

end module

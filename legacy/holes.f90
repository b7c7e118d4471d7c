!> Lekhnitskii's solution for an elliptical hole in an anisotropic plate: LEKHOLE, ROOT and ROOT1.
module holes
    use pistre_base, only: dp, pi, zero_slope
    use laminates, only: minv
    implicit none
    private
    public :: lekhole, characteristic_roots, root, root1

    complex(dp), parameter :: i = (0, 1)

contains

    !> The stress concentration across a load along x, averaged over `length` from the hole's edge
    !> by the trapezoid rule. `a` is the semi-axis along the load, and `b` the one across it.
    pure subroutine lekhole(stiffness, length, a, b, average, status)
        real(dp), intent(in) :: stiffness(3, 3), length, a, b
        real(dp), intent(out) :: average
        integer, intent(inout) :: status
        complex(dp) :: mu(2), force(2), beta
        real(dp) :: step, y
        integer :: steps, k
        logical :: by_newton

        call characteristic_roots(stiffness, mu, by_newton, status)
        beta = -i*b/2
        force(1) = -beta*(a - i*b*mu(1))/(mu(1) - mu(2))
        force(2) = beta*(a - i*b*mu(2))/(mu(1) - mu(2))

        y = b
        average = stress(y)
        if (length == 0) return

        steps = min(int(length/min(length/50, 0.01_dp) + 0.2_dp), 500)
        step = length/steps
        do k = 1, steps
            y = y + step
            average = average + merge(1, 2, k == steps)*stress(y)
        end do
        average = average/(2*steps)

    contains

        pure real(dp) function stress(y)
            real(dp), intent(in) :: y
            complex(dp) :: z, radical, term(2)
            real(dp) :: lowest
            integer :: n

            do n = 1, 2
                ! The point on the x axis fixes the half plane of the square root.
                z = y*a/b
                lowest = phase(snapped(z*z - a*a - b*b*(mu(n)*mu(n))))/2
                z = mu(n)*y
                radical = root1(pi/2, snapped(z*z - a*a - b*b*(mu(n)*mu(n))), lowest, lowest + pi)
                term(n) = (mu(n)*mu(n))*(force(n)*(1/((z + radical)*radical)))
            end do
            stress = 1 + 2*real(term(1) + term(2))
        end function

    end subroutine

    !> Two roots of s11 mu^4 - 2 s16 mu^3 + (2 s12 + s66) mu^2 - 2 s26 mu + s22 = 0.
    pure subroutine characteristic_roots(stiffness, mu, by_newton, status)
        real(dp), intent(in) :: stiffness(3, 3)
        complex(dp), intent(out) :: mu(2)
        logical, intent(out) :: by_newton
        integer, intent(inout) :: status
        real(dp) :: s(3, 3)
        complex(dp) :: c(0:4)

        s = minv(stiffness)
        c = [s(2, 2), -2*s(2, 3), 2*s(1, 2) + s(3, 3), -2*s(1, 3), s(1, 1)]
        by_newton = s(1, 3) /= 0 .or. s(2, 3) /= 0
        if (by_newton) then
            call newton_roots(c, mu, status)
        else
            mu = biquadratic_roots(c)
        end if
    end subroutine

    !> The search starts on the real axis, where there is no root, and leaves it only through the
    !> round-off of the real exponents below. So they must stay real, and the order must stay.
    pure subroutine newton_roots(c, mu, status)
        complex(dp), intent(in) :: c(0:4)
        complex(dp), intent(out) :: mu(2)
        integer, intent(inout) :: status
        complex(dp) :: z, residual, slope, linear, constant
        real(dp) :: minus_sum, product
        integer :: iteration

        z = 0
        do iteration = 1, 300
            residual = c(4)*z**4.0_dp + c(3)*z**3.0_dp + c(2)*z*z + c(1)*z + c(0)
            slope = 4*c(4)*z**3.0_dp + 3*c(3)*z*z + 2*c(2)*z + c(1)
            if (abs(residual) < 1e-10_dp) exit
            if (slope == 0) then
                status = zero_slope
                exit
            end if
            z = z - residual/slope
        end do

        ! Divide out z and its conjugate, and solve the quadratic that is left.
        minus_sum = -real(z + conjg(z))
        product = real(z*conjg(z))
        linear = c(3) - minus_sum*c(4)
        constant = (c(2) - c(4)*product) - minus_sum*linear
        mu = [z, (-linear + (linear*linear - 4*c(4)*constant)**0.5_dp)/(2*c(4))]
        mu = cmplx(mu%re, abs(mu%im), dp)
    end subroutine

    pure function biquadratic_roots(c) result(mu)
        complex(dp), intent(in) :: c(0:4)
        complex(dp) :: mu(2), radical

        radical = root(c(2)*c(2) - 4*c(4)*c(0))
        mu(1) = root((-c(2) + radical)/(2*c(4)))
        mu(2) = root((-c(2) - radical)/(2*c(4)))
        if (abs(mu(1) - conjg(mu(2))) < 1e-5_dp) mu(2) = -conjg(mu(1))
    end function

    !> The square root in the upper half plane; NaN for zero.
    pure complex(dp) function root(z)
        complex(dp), intent(in) :: z
        real(dp) :: angle

        if (z%re == 0 .and. z%im > 0) then
            angle = pi/2
        else if (z%re == 0 .and. z%im < 0) then
            angle = 3*pi/2
        else
            angle = atan(z%im/z%re)
            if (z%re < 0) angle = angle + pi
            if (z%re > 0 .and. z%im < 0) angle = angle + 2*pi
        end if
        root = root_at(z, angle/2)
    end function

    !> The square root whose angle lies from `lowest` to `highest`, at a point's polar angle.
    pure complex(dp) function root1(polar, z, lowest, highest)
        real(dp), intent(in) :: polar, lowest, highest
        complex(dp), intent(in) :: z
        real(dp) :: angle, turn

        if (polar == 0) then
            angle = lowest
        else
            turn = merge(pi, 0.0_dp, polar > pi)
            angle = phase(z)
            if (z%re < 0 .and. z%im == 0) angle = pi + angle
            angle = (angle + 2*turn)/2
            if (angle < lowest + turn .or. angle > highest + turn) angle = angle + pi
        end if
        root1 = root_at(z, angle)
    end function

    pure complex(dp) function root_at(z, angle)
        complex(dp), intent(in) :: z
        real(dp), intent(in) :: angle
        real(dp) :: radius

        radius = sqrt(z%re*z%re + z%im*z%im)**0.5_dp
        root_at = cmplx(radius*cos(angle), radius*sin(angle), dp)
    end function

    !> The argument of z, except that it is 0 on the negative real axis, as in the listing.
    pure real(dp) function phase(z)
        complex(dp), intent(in) :: z

        if (z%re == 0 .and. abs(z%im) > 0) then
            phase = sign(pi/2, z%im)
        else
            phase = atan(z%im/z%re)
            if (z%re < 0 .and. abs(z%im) > 0) phase = phase + sign(pi, z%im)
        end if
    end function

    pure complex(dp) function snapped(z)
        complex(dp), intent(in) :: z
        real(dp), parameter :: least = 1e-6_dp

        snapped = z
        if (abs(z%re) < least) snapped%re = 0
        if (abs(z%im) < least) snapped%im = 0
    end function

end module

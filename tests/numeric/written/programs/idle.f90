program idle
  implicit none
  real(8) :: supply(3) = [1.125d0, 2d0, 1d0], theta(3) = [2d0, 0.5d0, 7d139]
  complex(8) :: z
  integer :: i
  open (1, file='fortran-list.txt')
  open (2, file='fortran-format.txt')
  open (3, file='fortran-complex.txt')
  write (1, *) 'quantity supply theta value'
  write (2, '(3A24)') 'lambda', 'theta', 'idle_lt'
  write (3, *) 'supply theta idle_lt'
  do i = 1, 3
    z = cmplx(theta(i), 2, 8)
    write (1, *) 'idle-lt', supply(i), theta(i), supply(i)/(supply(i) + theta(i))
    write (2, '(D24.16, 2ES24.15)') supply(i), theta(i), supply(i)/(supply(i) + theta(i))
    write (3, *) supply(i), z, supply(i)/(supply(i) + z)
  end do
end program

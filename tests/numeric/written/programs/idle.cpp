#include <complex>
#include <fstream>

int main() {
  double supply[] = {1.125, 2, 1}, theta[] = {2, 0.5, 7e139};
  std::ofstream complex("cpp-complex.csv"), hexadecimal("cpp-hexfloat.csv");
  complex.precision(17);
  complex << "quantity,supply,theta,value\n";
  hexadecimal << "supply,theta,idleLt\n";
  for (int i = 0; i < 3; i++) {
    std::complex<double> z(theta[i], 2);
    complex << "idle-lt," << supply[i] << ',' << z << ',' << supply[i] / (supply[i] + z) << '\n';
    hexadecimal << std::hexfloat << supply[i] << ',' << theta[i] << ',' << supply[i] / (supply[i] + theta[i]) << '\n';
  }
}

from pathlib import Path

import numpy
import pandas

if __name__ == "__main__":
    supply, theta = numpy.array([1.125, 2, 1]), numpy.array([2, 0.5, 7e139])
    table = numpy.column_stack([supply, theta, supply / (supply + theta)])
    numpy.savetxt("numpy.txt", table, header="supply theta idle-lt")
    numpy.savetxt("numpy-typed-header.txt", table, header="supply,theta,idle-lt")
    numpy.savetxt("numpy-headless.dat", table)
    rows = numpy.column_stack([supply, theta + 2j, supply / (supply + theta + 2j)])
    numpy.savetxt("numpy-complex.txt", rows, header="supply theta idle-lt")
    Path("numpy-repr.csv").write_text("supply,theta,idle_lt\n" + "".join(f"{a!r},{b!r},{c!r}\n" for a, b, c in table))

    frame = pandas.DataFrame(table, columns=["supply", "theta", "idle_lt"])
    frame.to_csv("pandas.csv")
    frame.to_excel("pandas.xlsx")
    frame.to_string("pandas.txt", float_format="{:.15g}".format)
    for orient in ("columns", "records", "split", "table"):
        frame.to_json(f"pandas-{orient}.json", orient=orient, double_precision=15)

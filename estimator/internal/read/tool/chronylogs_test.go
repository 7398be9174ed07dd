package tool_test

import (
	"testing"

	"github.com/clockfit/clockfit/estimator/logfile"
)

const chronyTracking = `====
   Date (UTC) Time     IP Address   St   Freq ppm   Skew ppm     Offset L Co  Offset sd Rem. corr. Root delay Root disp. Max. error
====
2023-11-14 22:13:10 0.0.0.0    0  -3.500 1000000.000  0.000e+00 ?  0  0.000e+00 -0.000e+00  1.000e+00  1.000e+00  1.500e+00
2023-11-14 22:13:20 192.0.2.7  2  -3.500       0.070 -8.000e-06 N  2  2.000e-03 -2.000e-04  1.000e-02  1.000e-03  1.000e-02
2023-11-14 22:13:21 192.0.2.8  2  -3.500       0.070  1.234e-09 N
`

const chronyStatistics = `2023-11-14 22:13:21 192.0.2.7 6.000e-03 -3.000e-03 2.000e-03 1.000e-06 1.000e-06 7.0e-02 16 0 8 0.00
2023-11-14 22:13:20 PPS       6.000e-07  3.000e-07 2.000e-07 1.000e-09 1.000e-09 7.0e-02 16 0 8
`

const chronyRefclocks = `2023-11-14 22:13:20.000001 PPS2    7 N 1  4.000000e-07 -6.000000e-07  1.000e-06
2023-11-14 22:13:20.000001 PPS2    - N -       -       -5.000000e-07  1.000e-06
`

func TestChronyTracking(t *testing.T) {
	checkTool(t, chronyTracking, "chrony-tracking", "local clock line 5 at unix 1700000000000000000ns: offset 8000ns",
		"local clock line 6 at unix 1700000001000000000ns: offset -1.234ns", "servo-offset", "sign-reversed",
		"chronyd had no source, and logged a zero in place of an offset[4]")
}

func TestChronyStatistics(t *testing.T) {
	checkTool(t, chronyStatistics, "chrony-statistics", "192.0.2.7 line 1 at unix 1700000001000000000ns: offset 3000000ns",
		"PPS line 2 at unix 1700000000000000000ns: offset -300ns", "servo-offset", "filtered-offsets", "sign-reversed")
}

func TestChronyRefclocksKeepTheirSign(t *testing.T) {
	checkTool(t, chronyRefclocks, "chrony-refclocks", "PPS2 line 1 at unix 1700000000000001000ns: offset -600ns",
		"servo-offset", "the row is the filter's result from the rows before it[2]")
}

func FuzzChronyTracking(f *testing.F) { fuzzFormat(f, logfile.FormatChronyTracking) }

func FuzzChronyStatistics(f *testing.F) { fuzzFormat(f, logfile.FormatChronyStatistics) }

func FuzzChronyRefclocks(f *testing.F) { fuzzFormat(f, logfile.FormatChronyRefclocks) }

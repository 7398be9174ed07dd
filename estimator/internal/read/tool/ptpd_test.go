package tool_test

import (
	"testing"

	"github.com/clockfit/clockfit/estimator/logfile"
)

const ptpdDated = `# Timestamp, State, Clock ID, One Way Delay, Offset From Master, Slave to Master, Master to Slave, Observed Drift, Last packet Received
2023-11-14 22:13:10.000000, lstn_init,  1
2023-11-14 22:13:19.000000 ptpd2[70].eth0 (notice)    (slv) Now in state: PTP_SLAVE
2023-11-14 22:13:20.250000, slv, 020000fffe000001(unknown)/1,  0.000060000, -0.000002000,  0.000062000,  0.000058000, -100.000000000, S, 0.0
2023-11-14 22:13:20.500000, slv, 020000fffe000001(unknown)/1,  0.000060000, -0.000002000,  0.000062000,  0.000058000, -100.000000000, D, 0.0
`

const ptpdBothTimes = "2023-11-14 23:13:20.005000, slv, 1700000000.5000001, slv, 02fe01/1,  0.000060000,  0.000003000,  0.000057000,  0.000063000, 1.0, S\n"

const ptpdOld = `2023-11-14 22:13:20:250000, slv, 02:00:00:ff:fe:00:00:01/01, 0.000060000, 0.000003000, 0.000057000, 0.000063000, 100
2023-11-14 22:13:20:500000, slv, 02:00:00:ff:fe:00:00:01/01, 0.000061000, 0.000003000, 0.000059000, 0.000063000, 100
`

func TestPTPdReadsTheRowsForSync(t *testing.T) {
	checkTool(t, ptpdDated, "ptpd", "020000fffe000001(unknown)/1 line 4 at unix 1700000000250000000ns: offset 2000ns",
		"ptp-master", "servo-offset", "sign-reversed", "filtered-offsets", "zone-assumed")
	checkTool(t, ptpdOld, "ptpd", "02:00:00:ff:fe:00:00:01/01 line 1 at unix 1700000000250000000ns: offset -3000ns",
		"ptp-master", "servo-offset", "sign-reversed", "filtered-offsets", "zone-assumed")
}

func TestPTPdUnixTimesLackLeadingZeros(t *testing.T) {
	checkTool(t, ptpdBothTimes, "ptpd", "02fe01/1 line 1 at unix 1700000000005000001ns: offset -3000ns",
		"ptp-master", "servo-offset", "sign-reversed", "filtered-offsets")
}

func TestPTPdAsAMaster(t *testing.T) {
	checkToolRefusal(t, "2023-11-14 22:13:10.000000, mst, 020000fffe000001(unknown)/1\n", "no offsets", "slave")
}

func FuzzPTPd(f *testing.F) { fuzzFormat(f, logfile.FormatPTPd) }

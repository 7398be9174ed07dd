package sense_test

import "github.com/clockfit/clockfit/estimator/internal/read/readtest"

const (
	microsecond, millisecond, second, today = readtest.Microsecond, readtest.Millisecond, readtest.Second, readtest.Today
	bare, inMicros                          = "t1,t2,t3,t4", "t1_us,t2_us,t3_us,t4_us"
)

type (
	stamps  = readtest.Stamps
	writer  = readtest.Writer
	fixture = readtest.Fixture
)

var (
	pings, everyday, uneven            = readtest.Pings, readtest.Everyday, readtest.Uneven
	changed, stepped, tripOf, offsetOf = readtest.Changed, readtest.Stepped, readtest.TripOf, readtest.OffsetOf
	epochSeconds, isoDate, countsOf    = readtest.EpochSeconds, readtest.ISODate, readtest.CountsOf
	millis, micros, nanos              = countsOf(millisecond), countsOf(microsecond), countsOf(1)
	in, cellsOf, picked                = readtest.In, readtest.CellsOf, readtest.Picked
	csvOf, rowsOf, results, choose     = readtest.CSVOf, readtest.RowsOf, readtest.Results, readtest.Choose
	readContent, checkStamps           = readtest.ReadContent, readtest.CheckStamps
	checkFixtures, checkRefused        = readtest.CheckFixtures, readtest.CheckRefused

	noNotes = []string{}
	imposed = choose("1=t1", "2=t2", "3=t3", "4=t4")
)

package logfile_test

import (
	"testing"

	"github.com/clockfit/clockfit/estimator/internal/read/readtest"
	"github.com/clockfit/clockfit/estimator/logfile"
)

const microsecond, millisecond, second, today = readtest.Microsecond, readtest.Millisecond, readtest.Second, readtest.Today

type (
	stamps = readtest.Stamps
	writer = readtest.Writer
)

var (
	pings, everyday, uneven                = readtest.Pings, readtest.Everyday, readtest.Uneven
	changed, stepped, tripOf, offsetOf     = readtest.Changed, readtest.Stepped, readtest.TripOf, readtest.OffsetOf
	epochSeconds, isoDate, countsOf, dated = readtest.EpochSeconds, readtest.ISODate, readtest.CountsOf, readtest.Dated
	in, cellsOf, picked                    = readtest.In, readtest.CellsOf, readtest.Picked
	csvOf, rowsOf, results, choose         = readtest.CSVOf, readtest.RowsOf, readtest.Results, readtest.Choose
	readContent, checkStamps, checkRefused = readtest.ReadContent, readtest.CheckStamps, readtest.CheckRefused
)

// fixture is a [readtest.Fixture].
type fixture struct {
	name    string
	content string
	options logfile.Options
	want    []stamps
	notes   []string
}

var noNotes = []string{}

func checkFixtures(t *testing.T, fixtures []fixture) {
	for _, f := range fixtures {
		readtest.CheckFixtures(t, []readtest.Fixture{{Name: f.name, Content: f.content, Options: f.options, Want: f.want, Notes: f.notes}})
	}
}

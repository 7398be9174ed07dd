package sense_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/logfile"
)

// The advice in the message must be the cure.
func TestSwappedColumns(t *testing.T) {
	for name, c := range map[string]struct {
		rows  []stamps
		order []int
	}{
		"t1 and t4":                {everyday, []int{3, 1, 2, 0}},
		"local and remote":         {everyday, []int{1, 0, 3, 2}},
		"t3 and t4, far apart":     {pings(30, today, second, -3600*second), []int{0, 1, 3, 2}},
		"t1 and t2, far apart":     {pings(30, today, second, -3600*second), []int{1, 0, 2, 3}},
		"by clock, 54 years apart": {pings(30, today, second, 5*second-today), []int{0, 3, 1, 2}},
	} {
		t.Run(name, func(t *testing.T) {
			content := rowsOf("t1_s,t2_s,t3_s,t4_s\n", c.rows, func(_ int, r stamps) string { return picked(r, c.order...) })
			var cure logfile.Options
			phrases := []string{"look swapped"}
			for column, stamp := range c.order {
				role := logfile.Role(fmt.Sprint("t", stamp+1))
				cure.Columns = append(cure.Columns, logfile.ColumnOption{Column: fmt.Sprintf("T%d_S", column+1), Role: role})
				phrases = append(phrases, fmt.Sprintf(`"t%d_s" as %s`, column+1, role))
			}
			for i, column := range checkRefused(t, content, logfile.Options{}, phrases...).Layout.Columns {
				if column.SuggestedRole != cure.Columns[i].Role {
					t.Errorf("%s is suggested as %q", column.Name, column.SuggestedRole)
				}
			}
			checkStamps(t, readContent(t, content, cure).Sources[0].Log, c.rows)
		})
	}
}

func TestOrdersThatOnlyLookOdd(t *testing.T) {
	syncFirst := changed(everyday, func(_ int, r *stamps) { r[2], r[3] = r[2]-400*millisecond, r[3]-400*millisecond })
	// The remote clock is 0.5% fast, which over ten seconds outweighs the path.
	skewed := changed(pings(30, today, 60*second, 0), func(_ int, r *stamps) { r[2], r[3] = r[2]+10050*millisecond, r[3]+10*second })
	// Sent in a burst, the requests queue, and arrive twelve times as far apart.
	queued := changed(everyday, func(i int, r *stamps) {
		sent, arrived := today+int64(i)*microsecond, today+int64(50+12*i)*microsecond
		*r = stamps{sent, arrived, arrived + 1, arrived + 50*microsecond}
	})
	checkFixtures(t, []fixture{
		{Name: "a queue", Content: csvOf("t1_ns,t2_ns,t3_ns,t4_ns", queued, countsOf(1), countsOf(1)), Want: queued, Notes: noNotes},
		{Name: "the reply comes first", Content: csvOf("t1_ns,t2_ns,t3_ns,t4_ns", syncFirst, countsOf(1), countsOf(1)), Want: syncFirst, Notes: noNotes},
		{Name: "skew in a long turnaround", Content: csvOf("t1_ns,t2_ns,t3_ns,t4_ns", skewed, countsOf(1), countsOf(1)), Want: skewed, Notes: noNotes},
	})
}

func TestOwnOffsetExposesAnOrderWithPlausibleRoundTrips(t *testing.T) {
	rows := changed(everyday, func(_ int, r *stamps) { r[2] = r[1] + 10*microsecond })
	row := func(_ int, r stamps) string { return picked(r, 0, 3, 2, 1) + ",3.0" }
	checkRefused(t, rowsOf("t1,t2,t3,t4,offset\n", rows, row), logfile.Options{}, `"t4" as t2`, `"t2" as t4`)
	notes := readContent(t, rowsOf("t1,t2,t3,t4,other\n", rows, row), logfile.Options{}).Notes
	if !slices.ContainsFunc(notes, func(n estimator.Note) bool { return n.Code == "columns-swapped" && n.Warning }) {
		t.Errorf("without that evidence, the notes are %v", notes)
	}
}

func TestSwappedColumnsOfThreeStamps(t *testing.T) {
	content := rowsOf("t1,t2,t4\n", uneven, func(_ int, r stamps) string { return picked(r, 3, 1, 0) })
	checkRefused(t, content, logfile.Options{}, `"t4" as t1, "t2" as t2, "t1" as t4`)
}

func TestImposedOrderIsOnlyWarnedOf(t *testing.T) {
	swapped := changed(everyday, func(_ int, r *stamps) { r[0], r[3] = r[3], r[0] })
	checkFixtures(t, []fixture{{Name: "t1 and t4", Content: csvOf(inMicros, swapped, micros, micros), Options: imposed, Want: swapped, Notes: []string{"columns-swapped!"}}})
}

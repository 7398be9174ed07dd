package readtest

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/clockfit/clockfit/estimator/logfile"
)

// Everyday is 30 exchanges 1 s apart. The remote clock is 3 s ahead.
var Everyday = Pings(30, Today, Second, 3*Second)

// Uneven is 40 exchanges 2 s apart whose delays, in whole microseconds, differ from row to row.
// The remote clock is 250 ms behind, and replies at once.
var Uneven = func() []Stamps {
	random := rand.New(rand.NewPCG(1, 2))
	delay := func() int64 { return (4000 + 2*random.Int64N(1500)) * Microsecond }
	return Changed(Pings(40, Today, 2*Second, 0), func(_ int, r *Stamps) {
		there := r[0] + delay()
		*r = Stamps{r[0], there - 250*Millisecond, there - 250*Millisecond, there + delay()}
	})
}()

// Changed returns a copy of the rows with change applied to each.
func Changed(rows []Stamps, change func(i int, r *Stamps)) []Stamps {
	rows = slices.Clone(rows)
	for i := range rows {
		change(i, &rows[i])
	}
	return rows
}

// Stepped moves one clock's stamps from row i on.
func Stepped(rows []Stamps, from int, remote bool, size int64) []Stamps {
	return Changed(rows, func(i int, r *Stamps) {
		switch {
		case i >= from && remote:
			r[1], r[2] = r[1]+size, r[2]+size
		case i >= from:
			r[0], r[3] = r[0]+size, r[3]+size
		}
	})
}

// TripOf returns the round trip.
func TripOf(r Stamps) int64 { return r[3] - r[0] - (r[2] - r[1]) }

// OffsetOf returns the raw offset.
func OffsetOf(r Stamps) int64 { return (r[1] - r[0] + r[2] - r[3]) / 2 }

// In writes nanoseconds exactly in a longer unit.
func In(unit, ns int64) string {
	digits := len(fmt.Sprint(unit)) - 1
	if ns < 0 {
		return "-" + In(unit, -ns)
	}
	return fmt.Sprintf("%d.%0*d", ns/unit, digits, ns%unit)
}

// CellsOf writes the stamps in nanoseconds.
func CellsOf(r Stamps) string { return fmt.Sprintf("%d,%d,%d,%d", r[0], r[1], r[2], r[3]) }

// Picked writes the stamps at those indices, in epoch seconds.
func Picked(r Stamps, indices ...int) string {
	var cells []string
	for _, i := range indices {
		cells = append(cells, EpochSeconds(r[i]))
	}
	return strings.Join(cells, ",")
}

// RowsOf writes each exchange with row, which is given its index and stamps.
func RowsOf(header string, rows []Stamps, row func(i int, r Stamps) string) string {
	var b strings.Builder
	b.WriteString(header)
	for i, r := range rows {
		b.WriteString(row(i, r) + "\n")
	}
	return b.String()
}

// Results writes the time in seconds, the offset and the round trip, each of the last two in its unit.
func Results(header string, offsetUnit, tripUnit int64) string {
	return RowsOf(header+"\n", Uneven, func(_ int, r Stamps) string {
		return fmt.Sprint(r[0]/Second, ",", In(offsetUnit, OffsetOf(r)), ",", In(tripUnit, TripOf(r)))
	})
}

// Choose returns options that give columns their roles, each written as "column=role".
func Choose(roles ...string) (options logfile.Options) {
	for _, setting := range roles {
		column, role, _ := strings.Cut(setting, "=")
		options.Columns = append(options.Columns, logfile.ColumnOption{Column: column, Role: logfile.Role(role)})
	}
	return options
}

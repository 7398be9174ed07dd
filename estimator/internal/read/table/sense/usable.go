package sense

import (
	"math"

	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/column"
	"github.com/clockfit/clockfit/estimator/internal/read/stamp"
	"github.com/clockfit/clockfit/estimator/internal/read/table/convert"
	"github.com/clockfit/clockfit/estimator/internal/read/table/layout"
	"github.com/clockfit/clockfit/estimator/internal/words"
)

// timesAreInRange explains a sample in which no time fits.
func timesAreInRange(r *reading) *fault {
	for _, c := range r.Used() {
		seconds := c.Values(r.Sample.Rows).Median() * c.Unit.Seconds()
		if len(r.raw) == 0 && math.Abs(seconds)-float64(c.Since) > layout.MaxSeconds && c.Role != column.Truth {
			cause := note.Textf("read as %s, the times in %s lie more than 146 years from zero", layout.UnitName(c.Unit), c)
			return &fault{cause: r.guess() + cause, refuses: true, remedies: otherUnits(r, cause)}
		}
	}
	return nil
}

// otherUnits returns a remedy for each usual unit, the longest first.
func otherUnits(r *reading, cause note.Text) (remedies []remedy) {
	for _, unit := range []stamp.Unit{stamp.Second, stamp.Millisecond, stamp.Microsecond, stamp.Nanosecond, stamp.Picosecond} {
		options := r.Options
		options.Unit = unit
		remedies = append(remedies, remedy{options: options,
			message: note.Textf("%s. As %s they would make sense: set the {unit option} to %s, or to what they really count", cause, layout.UnitName(unit), unit)})
	}
	return remedies
}

// mostRowsAreUsable refuses a guess that leaves out more rows than it reads. Lost packets do not count against it.
func mostRowsAreUsable(r *reading) *fault {
	kept, misfits := 0, 0
	for _, s := range r.found.Sources() {
		kept += s.Log.Len()
	}
	var commonest string
	most := 0
	for _, s := range r.found.Skipped() {
		if convert.IsMisfit(s.Reason) {
			if misfits += s.Count; s.Count > most {
				most, commonest = s.Count, s.Reason+" ("+s.List("line")+")"
			}
		}
	}
	if misfits <= kept || !r.Guessed {
		return nil
	}
	return &fault{refuses: true, cause: note.Textf("%sonly %s of %s can be used, mostly because %s",
		r.guess(), words.Count(kept, "row"), words.Count(kept+misfits, "row"), commonest)}
}

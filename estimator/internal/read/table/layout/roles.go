package layout

import (
	"errors"
	"slices"
	"strings"

	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/column"
	"github.com/clockfit/clockfit/estimator/internal/read/text"
)

// assignRoles sets the shape, the fields and the sources: by the options, by the names, or else by position.
func assignRoles(l *Layout) error {
	if err := applyOverrides(l.Columns, l.Options.Columns); err != nil {
		return err
	}
	applyConvention(l)
	names, contents := make([]string, len(l.Columns)), make([]column.Content, len(l.Columns))
	for i, c := range l.Columns {
		if contents[i] = c.content(l.Sample.Rows); c.mayBeDetected() {
			names[i] = c.plainName
		}
	}
	f := roleFinder{l, withChosen(l.Columns, column.Match(names, contents))}
	takeSources(l, slices.Concat(f.roles[column.Source], tagAsSource(l)))
	if !f.findShape() {
		for role := range f.roles {
			f.take(role) // to show what was found
		}
		return f.missingColumns()
	}
	for slot, role := range slotRoles[l.Shape] {
		l.Fields[slot] = makeField(l, role, f.columns(role))
	}
	switch l.Shape {
	case Stamps:
		finishStamps(l)
	case OffsetsAndTrips, Offsets:
		noteSign(l)
	}
	for slot, field := range l.Fields {
		for _, c := range field {
			c.Role = slotRoles[l.Shape][slot]
		}
	}
	return nil
}

// roleFinder completes the roles that the options and the names give.
type roleFinder struct {
	*Layout
	roles column.Roles
}

func (f roleFinder) columns(role column.Role) (columns []*Column) {
	for _, i := range f.roles[role] {
		columns = append(columns, f.Columns[i])
	}
	return columns
}

func (f roleFinder) take(role column.Role) {
	for _, c := range f.columns(role) {
		if role != column.Source {
			c.Role = role
		}
	}
}

func (f roleFinder) chosen(roles ...column.Role) bool {
	return slices.ContainsFunc(f.Columns, func(c *Column) bool { return slices.Contains(roles, c.chosenRole) })
}

// findShape takes the first shape for which there are columns, in order of how good the evidence is and how much the shape tells.
func (f roleFinder) findShape() bool {
	hasDifferences := func() bool { return f.roles.Has(column.Forward, column.Backward) }
	hasTrips := func() bool { return f.roles.Has(column.Offset, column.RoundTrip) && !f.offsetIsFromMaster() }
	hasOffsets := func() bool { return f.roles.Has(column.Offset) && !f.chosen(column.RoundTrip) && f.findTime() }
	place := newPlacer(f)
	for _, way := range []struct {
		shape Shape
		fits  func() bool
	}{
		{Pairs, func() bool { return f.roles.Has(column.RemoteTime) && f.findTime() }},
		{OffsetsAndTrips, func() bool { return f.chosen(column.Offset, column.RoundTrip) && hasTrips() }},
		{Differences, func() bool { return f.chosen(column.Forward, column.Backward) && hasDifferences() }},
		{Stamps, f.roles.HasStamps},
		{Offsets, func() bool { return f.chosen(column.Offset) && hasOffsets() }},
		{Differences, hasDifferences},
		{Stamps, f.thirdIsLocal},
		{Stamps, place.stampsByOwnResults},
		{Stamps, place.fourStamps},
		{OffsetsAndTrips, hasTrips},
		{Offsets, hasOffsets},
		{Stamps, place.threeStamps},
		{OffsetsAndTrips, place.offsetsAndTrips},
		{Differences, place.differences},
		{Pairs, place.pairs},
		{Offsets, place.offsets},
	} {
		if way.fits() {
			if f.Shape = way.shape; !f.Shape.HasClocks() {
				f.findTime()
			}
			return true
		}
	}
	return false
}

func (f roleFinder) offsetIsFromMaster() bool {
	return column.IsFromMaster(f.columns(column.Offset)[0].plainName) && !f.chosen(column.RoundTrip)
}

// findTime settles the time of a row without stamps, and reports whether there is one.
// A column that hardly changes, such as the poll interval, is not the time whatever its name.
func (f roleFinder) findTime() bool {
	if f.chosen(column.Time) {
		return true
	}
	var dated []int
	for _, c := range f.Columns {
		if c.isFree(f.roles) && c.tellsTime(f.Main) {
			dated = append(dated, c.Index)
		}
	}
	candidates := [][]int{f.roles[column.T1], f.roles[column.Time], dated}
	if first := f.columns(column.T1); len(first) == 1 && first[0].isIndex(f.Main) && !first[0].tellsTime(f.Main) {
		candidates = append(candidates[1:], candidates[0]) // "request" may only number the rows
	}
	delete(f.roles, column.Time)
	for _, isTime := range []func(*Column) bool{
		func(c *Column) bool { return 2*c.distinct > len(f.Sample.Rows) && !c.IsAllZero(f.Main) },
		func(c *Column) bool { return c.advances(f.Main) },
	} {
		for _, group := range candidates {
			if slices.ContainsFunc(group, func(i int) bool { return isTime(f.Columns[i]) }) {
				f.roles[column.Time] = group
				return true
			}
		}
	}
	return false
}

// thirdIsLocal tells t1, t2, t3 as send, remote, receive from a table that has lost its t4.
func (f roleFinder) thirdIsLocal() bool {
	first, second, third := f.columns(column.T1), f.columns(column.T2), f.columns(column.T3)
	if len(first) != 1 || len(second) != 1 || len(third) != 1 || f.chosen(column.T3) || !column.Mentions(third[0].Name, "2", "3") {
		return false
	}
	last := third[0].Values(f.Sample.Rows)
	sinceFirst := last.Minus(first[0].Values(f.Sample.Rows)).Median()
	sinceSecond := last.Minus(second[0].Values(f.Sample.Rows)).Abs().Median()
	if !(sinceFirst >= 0 && sinceSecond > sinceFirst/4) {
		return false
	}
	f.Notes.Warn(note.ColumnsAssumed, "There are only three stamps, so %s was taken for the local time of the reply. If it is not, set the {columns option}.", third[0])
	f.Guessed, f.roles[column.T3], f.roles[column.T4] = true, nil, f.roles[column.T3]
	return true
}

func (f roleFinder) missingColumns() error {
	wanted := []string{"t1 (local send)", "t2 (remote receive)", "t4 (local receive)"}
	found := []bool{f.roles.Has(column.T1), f.roles.Has(column.T2) || f.roles.Has(column.T3), f.roles.Has(column.T4)}
	switch {
	case !slices.ContainsFunc(f.Columns, func(c *Column) bool { return c.Kind != "" }):
		return &NotUnderstood{errors.New("no column holds numbers or dates")}
	case len(f.Columns) == 1:
		return note.Errorf("the file has only one column, unless the {delimiter option} can split it. " +
			"A bare column of phase or frequency has no times, and is read by clockfit stability")
	case f.chosen(column.RoundTrip):
		wanted, found = []string{"the offset, which goes with the round trip,"}, []bool{false}
	case f.roles.Has(column.Offset) || f.roles.Has(column.RemoteTime):
		wanted, found = []string{"a local time that advances"}, []bool{false}
	case f.roles.Has(column.Forward) || f.roles.Has(column.Backward):
		wanted, found = []string{"u (t2 - t1)", "v (t4 - t3)"}, []bool{f.roles.Has(column.Forward), f.roles.Has(column.Backward)}
	case !slices.Contains(found, true):
		return &NotUnderstood{note.Errorf("cannot tell which of %s are the timestamps: give their roles with the {columns option}, or their usual names in a header", List(f.Columns))}
	}
	var missing []string
	for i, name := range wanted {
		if !found[i] {
			missing = append(missing, name)
		}
	}
	return note.Errorf("there is no column for %s among %s: add it, or give its role with the {columns option}", strings.Join(missing, " or "), List(f.Columns))
}

func applyOverrides(columns []*Column, overrides []Override) error {
	for _, o := range overrides {
		i := slices.IndexFunc(columns, func(c *Column) bool { return c.Number() == o.Column })
		if i < 0 {
			i = slices.IndexFunc(columns, func(c *Column) bool { return c.Name != "" && strings.EqualFold(c.Name, o.Column) })
		}
		if i < 0 {
			return note.Errorf("the {columns option} names %s, but the file has only %s", text.Quote(o.Column), List(columns))
		}
		if o.Role != "" {
			columns[i].chosenRole = o.Role
		}
		if o.Unit.Known() {
			columns[i].chosenUnit = o.Unit
		}
	}
	return nil
}

// withChosen returns the detected roles, with those from the options in their place.
func withChosen(columns []*Column, detected column.Roles) column.Roles {
	roles := column.Roles{}
	for _, c := range columns {
		if c.chosenRole != "" {
			roles[c.chosenRole] = append(roles[c.chosenRole], c.Index)
		}
	}
	for role, indices := range detected {
		if !roles.Has(role) {
			roles[role] = slices.DeleteFunc(slices.Clone(indices), func(i int) bool { return columns[i].chosenRole != "" })
		}
	}
	return roles
}

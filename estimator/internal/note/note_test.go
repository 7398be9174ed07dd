package note

import (
	"errors"
	"fmt"
	"slices"
	"testing"
)

func TestTextMarksOptions(t *testing.T) {
	for _, c := range []struct {
		text          Text
		plain, markup string
	}{
		{Textf("no marks in %q", "{a option}"), `no marks in "{a option}"`, ""},
		{Textf("set the {wrap bits option} to {wrap bits=-1}"), "set the wrap bits option to -1", "set the {wrapBits|wrap bits option} to {wrapBits=-1|-1}"},
		{Textf("the {table's date order option}"), "the table's date order option", "the {table.dateOrder|table's date order option}"},
		{Textf("%5.1f%% of %s: {unit option}", 2.25, "{x|y}"), "  2.2% of {x|y}: unit option", "  2.2% of {{x|y}: {unit|unit option}"},
		{Textf("see %s", Text("{key|any words}")), "see any words", "see {key|any words}"},
		{Textf("{unit option}: {unit=ns}").OfTable(), "table's unit option: ns", "{table.unit|table's unit option}: {table.unit=ns|ns}"},
		{TextOfError(fmt.Errorf("{a}.csv: %w", Errorf("set the {unit option}"))), "{a}.csv: set the unit option", "{{a}.csv: set the {unit|unit option}"},
		{TextOfError(errors.New("a {unit option}")), "a {unit option}", ""},
	} {
		if plain, markup := c.text.String(), c.text.Markup(); plain != c.plain || markup != c.markup {
			t.Errorf("got %q and %q, want %q and %q", plain, markup, c.plain, c.markup)
		}
	}
}

func TestListKeepsTheOrderAndDropsRepeats(t *testing.T) {
	var list List[fields]
	list.Warn(Skipped, "Left out %d.", 2)
	list.Add(Sorted, "See the {zone option}.")
	list.Warn(Skipped, "Left out %d.", 2)
	list.Append(Prefixed("{a}: ", list[1]))
	want := List[fields]{
		{"skipped", "Left out 2.", true, ""},
		{"sorted", "See the zone option.", false, "See the {zone|zone option}."},
		{"sorted", "{a}: See the zone option.", false, "{{a}: See the {zone|zone option}."},
	}
	if !slices.Equal(list, want) || !list.Has(Sorted) || list.Has(Untimed) {
		t.Errorf("got %+v", list)
	}
}

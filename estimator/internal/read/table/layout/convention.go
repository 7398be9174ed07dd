package layout

import (
	"slices"
	"strings"

	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/column"
)

// convention is how one tool names its columns. It gives the plain name, with the unit, that each stands for.
// An empty one marks a column that only tells the tool.
type convention struct {
	note  string
	plain map[string]string
	// localMinusRemote tells that the tool's offset has the other sign than ours.
	localMinusRemote bool
	// confirm is for names that others use too. It is given the columns by their plain names.
	confirm func(l *Layout, named map[string]*Column) bool
}

var conventions = []convention{
	{
		note:             "This is PX4's timesync_status, which counts microseconds. The local clock is the autopilot's.",
		plain:            map[string]string{"timestamp": "time_us", "observed_offset": "offset_us", "round_trip_time": "rtt_us"},
		localMinusRemote: true,
	},
	{
		note:  "This is a TWAMP client's table, in which FWD and SWD are the milliseconds to the reflector and back.",
		plain: map[string]string{"time": "time_ms", "fwd": "forward_ms", "swd": "backward_ms"},
	},
	{
		note:  "This is twamp-light's table, in which FWD and BWD are the milliseconds to the reflector and back.",
		plain: map[string]string{"time": "time", "fwd": "forward_ms", "bwd": "backward_ms", "intd": ""},
	},
	{
		note:  "These are ntpd's system variables, whose offset is in milliseconds. It is what the servo saw, and not the true time error.",
		plain: map[string]string{"offset": "offset_ms", "sys_jitter": ""},
	},
	{
		note:             "These are the figures of chronyc tracking, in seconds. The last offset is what the servo saw, and not the true time error.",
		plain:            map[string]string{"last_offset": "offset_s", "rms_offset": ""},
		localMinusRemote: true,
	},
	{
		note:    "This is Wi-Fi fine timing measurement, which counts picoseconds. The responder stamps t1 and t4, so it is the local clock.",
		plain:   map[string]string{"t1": "t1_ps", "t2": "t2_ps", "t3": "t3_ps", "t4": "t4_ps"},
		confirm: isFineTiming,
	},
}

// applyConvention gives the columns their plain names, if the header is that of a known tool.
func applyConvention(l *Layout) {
	for _, tool := range conventions {
		named := map[string]*Column{}
		for _, c := range l.Columns {
			if plain, known := tool.plain[bareName(c.Name)]; known {
				named[plain] = c
			}
		}
		if len(named) < len(tool.plain) || tool.confirm != nil && !tool.confirm(l, named) {
			continue
		}
		for _, c := range l.Columns {
			if c.Kind != "" && !column.IsTime(c.Name) {
				c.plainName = "" // the rest may still name a time or a source
			}
		}
		for plain, c := range named {
			c.plainName, c.localMinusRemote = plain, tool.localMinusRemote
		}
		l.Notes.Add(note.KnownHeader, "%s", tool.note)
		return
	}
}

// bareName drops the topic in front of a name, as in "timesync_status/timestamp", and the "[ms]" that ends TWAMP's header.
func bareName(name string) string {
	name = strings.TrimSpace(strings.TrimSuffix(name, "[ms]"))
	return strings.ToLower(strings.ReplaceAll(name[strings.LastIndexAny(name, "./")+1:], " ", "_"))
}

// isFineTiming reports a radio's columns beside stamps whose turnaround, in picoseconds, is that of a Wi-Fi
// acknowledgement: some tens of microseconds, and far longer than the flight.
func isFineTiming(l *Layout, named map[string]*Column) bool {
	between := func(first, last string) float64 {
		return named[last].Values(l.Sample.Rows).Minus(named[first].Values(l.Sample.Rows)).Median()
	}
	isRadio := func(c *Column) bool { return column.Mentions(c.Name, "rssi", "diag", "dlog", "dialog", "token", "ftm") }
	turnaround, span := between("t2_ps", "t3_ps"), between("t1_ps", "t4_ps")
	return slices.ContainsFunc(l.Columns, isRadio) && named["t1_ps"].isWhole(l.Sample.Rows) &&
		turnaround > 1e7 && turnaround < 1e9 && span > 0.9*turnaround && span < 1.1*turnaround
}

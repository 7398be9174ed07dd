package analysis

import (
	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/internal/fit"
	"github.com/clockfit/clockfit/estimator/internal/sources"
	"github.com/clockfit/clockfit/estimator/logfile"
)

// Version is the version of the JSON and CSV exports. It changes only if a field's meaning does.
const Version = 1

// Result is all that is known about one source of a log. Its exported fields are the JSON export.
//
// Numbers are finite and in seconds unless their name says otherwise. A field that ends in
// Ns is an exact decimal number of nanoseconds. Texts are for people, and their wording may change.
//
// A Result that is decoded from JSON has the fields, but not the rows. Its log is empty, AtLocal and AtRemote
// give the last offset with an infinite margin, and the other methods but WriteJSON return an error.
type Result struct {
	Version   int     `json:"version"`
	Method    string  `json:"method"`
	Source    string  `json:"source"`    // empty if the file names none
	Exchanges int     `json:"exchanges"` // or the rows of an offset log
	Duration  float64 `json:"duration"`  // from the first exchange to the last; 0 if the log has no times

	Offset   float64   `json:"offset"` // remote minus local, at the last exchange
	OffsetNs string    `json:"offsetNs"`
	Interval *Interval `json:"interval"` // nil for the paper's methods, and for one or two offsets
	Skew     *Skew     `json:"skew"`     // nil for the paper's methods, and for one or two offsets, and where the log cannot show it
	Delay    float64   `json:"delay"`    // the one-way delay floor d at the last exchange

	Asymmetry      float64 `json:"asymmetry"`      // the known forward minus backward delay that was applied
	AsymmetryBound float64 `json:"asymmetryBound"` // the most that unequal delay floors can move the offset
	LeastRoundTrip float64 `json:"leastRoundTrip"`

	Summary     Summary          `json:"summary"`
	Events      []Event          `json:"events"` // in the order of the log; at most 200
	EventCounts EventCounts      `json:"eventCounts"`
	Notes       []estimator.Note `json:"notes"`

	Model       *Model         `json:"model"`  // nil except for map and fge
	Errors      *Errors        `json:"errors"` // nil unless the log holds the true offset
	Delays      Delays         `json:"delays"`
	Chart       Chart          `json:"chart"`
	Format      logfile.Format `json:"format"`
	Sources     []Source       `json:"sources"` // most exchanges first; at most 100
	SourceCount int            `json:"sourceCount"`

	// How the file was read. Layout is nil unless it is a table or holds JSON records, and its preview is left empty.
	Skipped []logfile.Skipped `json:"skipped"`
	Layout  *logfile.Layout   `json:"layout"`

	// Each direction's delay floor at the last exchange. Delay is their mean.
	ForwardFloor  float64 `json:"forwardFloor"`
	BackwardFloor float64 `json:"backwardFloor"`

	// An offset log cannot show Delay, the floors, AsymmetryBound or LeastRoundTrip. They are then 0, and absent from the JSON.
	Kind Kind `json:"kind"`
	// Unlocked counts the rows that a daemon logged while it was unlocked. Unless those are
	// all the rows, they enter no figure, and Offset, Interval and Skew are for the last locked row.
	Unlocked int `json:"unlocked"`

	// Files lists the files of a log that has several, in order of time.
	Files []logfile.Part `json:"files,omitempty"`
	// Combined is nil unless the result is from all sources. Source is then empty, the rows are those of the
	// sources that were not outvoted, and Interval and AsymmetryBound allow for both noise and unequal delays.
	Combined *Combined `json:"combined"`

	fit      *fit.Fit
	combined *sources.Combined
}

// Combined tells how a result came from all sources. Each of Result.Sources then has a status.
type Combined struct {
	// Majority tells whether most of the sources present at the last row agree. If not, the interval spans them all.
	Majority bool   `json:"majority"`
	Agreeing int    `json:"agreeing"` // the sources that the estimate at the last row rests on
	Text     string `json:"text"`     // "17 used and 3 outvoted, of 20 sources"
}

// Interval holds the offset with a probability of 95%, if both directions have the same delay floor.
type Interval struct {
	Margin float64 `json:"margin"` // half its width
	LowNs  string  `json:"lowNs"`
	HighNs string  `json:"highNs"`
}

// Skew is how fast the offset grows at the last exchange.
type Skew struct {
	PPM       float64 `json:"ppm"`
	MarginPPM float64 `json:"marginPpm"` // half the width of its 95% interval
}

// Summary is the answer in words and rounded figures. A text that does not apply is empty.
type Summary struct {
	Ahead string `json:"ahead"` // "remote", "local", or "unclear" when the offset may be zero

	Offset         Figure `json:"offset"`    // "+12.345 ms", "± 4 µs", "The remote clock is 12.345 ms ahead of the local clock."
	Certainty      string `json:"certainty"` // a sentence on the interval, or on why there is none
	Skew           Figure `json:"skew"`
	Asymmetry      Figure `json:"asymmetry"` // the worst case, which is not part of the interval
	LeastRoundTrip string `json:"leastRoundTrip"`
	Duration       string `json:"duration"`
	Start          string `json:"start"`   // the local clock at the first exchange, if it tells a date or a time of day
	Extent         string `json:"extent"`  // "5,000 exchanges over 1 h 23 min"
	Events         string `json:"events"`  // "2 clock steps and 1 bad stamp"
	Methods        string `json:"methods"` // why only auto applies, for an offset log
	Scatter        Figure `json:"scatter"` // how far the rows of an offset log lie from the estimate
}

// Figure is a quantity with only the digits that are known.
type Figure struct {
	Value    string `json:"value"`
	Margin   string `json:"margin"`
	Sentence string `json:"sentence"`
}

// Event is a clock step, a route change or a bad stamp.
type Event struct {
	Kind     estimator.EventKind `json:"kind"`
	Row      int                 `json:"row"` // index in the series of the first exchange affected
	Line     int                 `json:"line"`
	Time     float64             `json:"time"` // on the axis of the series
	Size     float64             `json:"size"` // change of the offset, change of the round trip, or the stamp's error
	SizeNs   string              `json:"sizeNs"`
	Margin   float64             `json:"margin"`
	Forward  float64             `json:"forward"` // each direction's part of Size, except for a step
	Backward float64             `json:"backward"`
	Clock    string              `json:"clock"` // "local" or "remote" if it is known which one stepped
	TimeText string              `json:"timeText"`
	SizeText string              `json:"sizeText"`
	Text     string              `json:"text"` // a sentence with the time, the line and the size

	File   string `json:"file,omitempty"`   // that Line counts in, if the log has several
	Source string `json:"source,omitempty"` // in a combined result, the one that saw it, unless several did
}

// EventCounts counts all events, also those that Result.Events has no room for.
type EventCounts struct {
	ClockSteps   int `json:"clockSteps"`
	RouteChanges int `json:"routeChanges"`
	BadStamps    int `json:"badStamps"`
}

// Model holds the paper's parameters, as given or as fitted to the log.
type Model struct {
	LambdaForward  float64 `json:"lambdaForward"` // per second
	LambdaBackward float64 `json:"lambdaBackward"`
	Sigma          float64 `json:"sigma"` // per exchange
	// Fitted names the parameters that were not given, as the fields above are named in JSON.
	Fitted []string `json:"fitted"`
	Text   string   `json:"text"`
}

// Errors compares the estimates with the true offsets, as estimate minus truth.
type Errors struct {
	Rows     int      `json:"rows"` // the exchanges whose truth is known
	RMS      float64  `json:"rms"`
	Mean     float64  `json:"mean"`
	Largest  float64  `json:"largest"`  // in absolute value
	Last     float64  `json:"last"`     // at the last exchange whose truth is known
	Coverage *float64 `json:"coverage"` // the share of intervals that held the truth; nil without intervals
	RMSText  string   `json:"rmsText"`
	Text     string   `json:"text"`
}

// Delays describes how far each direction's delays lay above their floor.
// Both are nil for the raw method, which has no floor.
type Delays struct {
	Forward  *Histogram `json:"forward"`
	Backward *Histogram `json:"backward"`
}

// Histogram counts delays above the floor in bins of equal width.
type Histogram struct {
	Edges    []float64 `json:"edges"` // one more than there are bins
	Counts   []int     `json:"counts"`
	Expected []float64 `json:"expected"` // the counts that the fitted law predicts
	Below    int       `json:"below"`    // delays outside the edges
	Above    int       `json:"above"`
	Samples  int       `json:"samples"` // the exchanges counted: a long log is sampled evenly
	Median   float64   `json:"median"`
	P95      float64   `json:"p95"`
	Text     string    `json:"text"`
}

// Chart tells how to draw the series.
type Chart struct {
	// Base is an offset that has been subtracted exactly from the offset, raw and truth series.
	// It is 0 unless the offset is so large that it would hide its own changes.
	Base     float64 `json:"base"`
	BaseNs   string  `json:"baseNs"`
	BaseText string  `json:"baseText"`

	// Axis is "date" or "time-of-day" if StartNs plus the time series is Unix time or time since
	// midnight, "elapsed" if the times have no known origin, and "exchange" if the series counts exchanges.
	Axis      string `json:"axis"`
	AxisLabel string `json:"axisLabel"`
	StartNs   string `json:"startNs"`

	// DriftIntercept + DriftSlope × time is the steady drift of the offset series, steps left out.
	DriftIntercept float64 `json:"driftIntercept"`
	DriftSlope     float64 `json:"driftSlope"`
	DriftText      string  `json:"driftText"`

	Columns []Column `json:"columns"` // the series that this result has
}

// Source is one pair of clocks in a file.
type Source struct {
	Name      string `json:"name"`
	Exchanges int    `json:"exchanges"`
	// Status is "used", "outvoted" or "unusable" in a combined result, and Reason is a clause on why it is not used.
	Status string `json:"status,omitempty"`
	Reason string `json:"reason,omitempty"`
}

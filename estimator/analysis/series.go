package analysis

// Column names a series: one number for each exchange, in the order of the log.
type Column string

// The series. They are in seconds unless their comment says otherwise.
const (
	ColumnTime       Column = "time"       // since the first exchange, never decreasing; see Chart.Axis
	ColumnLine       Column = "line"       // line or packet number
	ColumnOffset     Column = "offset"     // less Chart.Base
	ColumnRaw        Column = "raw"        // (U - V)/2, less Chart.Base
	ColumnRoundTrip  Column = "roundTrip"  // U + V
	ColumnForward    Column = "forward"    // the delay there: U less the offset
	ColumnBackward   Column = "backward"   // the delay back: V plus the offset
	ColumnFloor      Column = "floor"      // the one-way delay floor d
	ColumnMargin     Column = "margin"     // half the width of the offset's 95% interval; auto only
	ColumnSkew       Column = "skew"       // in ppm; auto only
	ColumnSkewMargin Column = "skewMargin" // in ppm; auto only
	ColumnFlag       Column = "flag"       // the sum of 1 for a clock step, 2 for a route change and 4 for a bad stamp; auto only
	ColumnTruth      Column = "truth"      // less Chart.Base, and NaN where unknown; only if the log has any
)

package analysis

import (
	"fmt"
	"math"
	"strings"

	"github.com/clockfit/clockfit/estimator/internal/numeric"
	"github.com/clockfit/clockfit/estimator/internal/words"
)

// rewordForVote suits the summary to a result that has no one remote clock.
func (s summarizer) rewordForVote(summary *Summary) {
	last := s.combined.Final
	margin, between := numeric.Finite(last.Margin), s.between()
	summary.Methods = "Only auto applies: the other methods give no interval to combine the sources by."
	agreeing := words.Count(last.Agreeing, "source")
	summary.Skew.Sentence = strings.Replace(summary.Skew.Sentence, "The remote clock", "The sources' time", 1)
	if !last.Majority {
		summary.Ahead, summary.Offset.Sentence = "unclear", "The sources contradict each other, and there is no majority: the log cannot tell how wrong the local clock is."
		summary.Certainty = fmt.Sprintf("At the last %s the %s put the offset anywhere %s. The figure is only the middle of that range.", s.fit.RowName(), agreeing, between)
		if !s.offsetsOnly() {
			summary.Asymmetry.Sentence = "Unequal delays cannot explain how far the sources lie apart, so at least one of them keeps wrong time."
		}
		return
	}
	size := words.Size(last.Offset, margin)
	switch summary.Ahead {
	case "remote":
		summary.Offset.Sentence = fmt.Sprintf("The local clock is %s behind the time of %s.", size, agreeing)
	case "local":
		summary.Offset.Sentence = fmt.Sprintf("The local clock is %s ahead of the time of %s.", size, agreeing)
	default:
		summary.Offset.Sentence = fmt.Sprintf("The local clock agrees with %s to within %s.", agreeing, words.Margin(words.RoundUp(math.Abs(s.Offset)+margin), 0))
	}
	if s.offsetsOnly() {
		summary.Certainty = fmt.Sprintf("At the last row the offset is %s, if it lies within the spread of the sources. Offsets alone give no bound.", between)
		return
	}
	summary.Certainty = fmt.Sprintf("At the last exchange the offset is %s, with 95%% confidence. This allows for unequal delays, which the interval of a single source does not.", between)
	summary.Asymmetry.Sentence = fmt.Sprintf("However unequal the delays are, the offset is out by at most %s, if the sources that were used keep right time.", words.Seconds(s.AsymmetryBound))
}

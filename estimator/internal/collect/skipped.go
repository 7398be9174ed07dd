package collect

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
)

const linesKept = 10

// Skipped counts the rows or packets left out for one reason.
type Skipped struct {
	Reason string
	Count  int
	Lines  []int // the first few
}

// Skip counts a row or packet that gives no exchange. The reason is one of a few fixed
// clauses that can follow "because", such as "a stamp is missing".
func (c *Collector) Skip(line int, reason string) {
	for _, s := range c.skipped {
		if s.Reason == reason {
			if s.Count++; len(s.Lines) < linesKept {
				s.Lines = append(s.Lines, line)
			}
			return
		}
	}
	c.skipped = append(c.skipped, &Skipped{reason, 1, []int{line}})
}

// Skipped returns what was skipped, in the order in which the reasons first came up.
func (c *Collector) Skipped() []*Skipped { return c.skipped }

// WhyEmpty explains a file that gave no exchange.
func (c *Collector) WhyEmpty() error {
	if len(c.skipped) == 0 {
		return errors.New("the file holds no exchanges")
	}
	reasons := make([]string, len(c.skipped))
	for i, s := range c.skipped {
		reasons[i] = s.describe(c.Item)
	}
	return fmt.Errorf("the file holds no complete exchange, so check that replies arrive and are logged: skipped %s", strings.Join(reasons, "; "))
}

// describe returns, say, "2 lines because a stamp is missing (lines 4, 9)".
func (s *Skipped) describe(item string) string {
	if s.Count > 1 {
		item += "s"
	}
	numbers := make([]string, len(s.Lines))
	for i, line := range s.Lines {
		numbers[i] = strconv.Itoa(line)
	}
	list := strings.Join(numbers, ", ")
	if more := s.Count - len(s.Lines); more > 0 {
		list += fmt.Sprintf(" and %d more", more)
	}
	return fmt.Sprintf("%d %s because %s (%s %s)", s.Count, item, s.Reason, item, list)
}

// Package note collects what was assumed, left out or doubted, and words the messages that name options.
//
// Start at [List]. codes.go has every code, and [Text] tells how a message names an option.
package note

import "slices"

// fields is the underlying type of estimator.Note. That package makes notes too, so this one cannot import it.
type fields = struct {
	Code    string `json:"code"`
	Text    string `json:"text"`
	Warning bool   `json:"warning"`
	Markup  string `json:"markup,omitempty"`
}

// List holds notes of type estimator.Note in the order in which they came, and drops repeats.
type List[Note ~fields] []Note

// Add records an assumption or an omission. The text is formatted as by [Textf].
func (l *List[Note]) Add(code Code, format string, args ...any) {
	l.WarnIf(false, code, format, args...)
}

// Warn records a doubt that the user should act on or check.
func (l *List[Note]) Warn(code Code, format string, args ...any) {
	l.WarnIf(true, code, format, args...)
}

// WarnIf is Warn if the condition holds, and otherwise Add.
func (l *List[Note]) WarnIf(warning bool, code Code, format string, args ...any) {
	text := Textf(format, args...)
	l.Append(Note{Code: string(code), Text: text.String(), Warning: warning, Markup: text.Markup()})
}

// Append takes over notes that were made elsewhere.
func (l *List[Note]) Append(notes ...Note) {
	for _, n := range notes {
		if !slices.Contains(*l, n) {
			*l = append(*l, n)
		}
	}
}

// Has tells whether a note has the code.
func (l List[Note]) Has(code Code) bool {
	return slices.ContainsFunc(l, func(n Note) bool { return fields(n).Code == string(code) })
}

// Prefixed returns a note with plain words before its text.
func Prefixed[Note ~fields](prefix string, n Note) Note {
	f := fields(n)
	if f.Text = prefix + f.Text; f.Markup != "" {
		f.Markup = escape(prefix) + f.Markup
	}
	return Note(f)
}

package estimator

import "github.com/clockfit/clockfit/estimator/internal/note"

// Note is an assumption, an omission or a doubt that travels with a result.
type Note struct {
	Code    string `json:"code"`    // stable name for programs, such as "few-exchanges"
	Text    string `json:"text"`    // whole sentences for people; the wording may change
	Warning bool   `json:"warning"` // the result may be wrong unless the user acts or checks
	// Markup is Text with the options that it names marked, as docs/notes.md describes. It is empty if it names none.
	Markup string `json:"markup,omitempty"`
}

// ErrorMarkup is to the message of an error from any of clockfit's packages what a note's Markup is to its Text.
func ErrorMarkup(err error) string { return note.TextOfError(err).Markup() }

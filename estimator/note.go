package estimator

// Note is an assumption, an omission or a doubt that travels with a result.
type Note struct {
	Code    string // stable name for programs, such as "few-exchanges"
	Text    string // whole sentences for people; the wording may change
	Warning bool   // the result may be wrong unless the user acts or checks
}

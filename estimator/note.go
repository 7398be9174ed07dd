package estimator

// Note is an assumption, an omission or a doubt that travels with a result.
type Note struct {
	Code    string `json:"code"`    // stable name for programs, such as "few-exchanges"
	Text    string `json:"text"`    // whole sentences for people; the wording may change
	Warning bool   `json:"warning"` // the result may be wrong unless the user acts or checks
}

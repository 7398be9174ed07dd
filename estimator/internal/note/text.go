package note

import (
	"errors"
	"fmt"
	"io"
	"strings"
)

// Text is a message whose options are marked, so that the page can name its control for each and the command its flag.
//
//	{wrap bits option}                     the option wrapBits
//	{table's unit option}                  table.unit: the option unit of the table that is retimed
//	{wrap bits=-1}                         a value of that option, which reads "-1"
//	{lambdaForward|forward lambda option}  any key, with the words that stand for it
//	{{                                     a brace
type Text string

// Textf formats a message. Only the format and arguments of type Text can mark options: all else stays as it is.
func Textf(format string, args ...any) Text {
	if false {
		_ = fmt.Sprintf(format, args...) // has go vet check the callers
	}
	escaped := make([]any, len(args))
	for i, arg := range args {
		if text, ok := arg.(Text); ok {
			escaped[i] = string(text)
		} else {
			escaped[i] = literal{arg}
		}
	}
	return Text(fmt.Sprintf(format, escaped...))
}

// literal formats a value with its braces escaped.
type literal struct{ value any }

func (l literal) Format(f fmt.State, verb rune) {
	io.WriteString(f, escape(fmt.Sprintf(fmt.FormatString(f, verb), l.value)))
}

func escape(plain string) string { return strings.ReplaceAll(plain, "{", "{{") }

// Render returns the message with each mark replaced by what name makes of its key and its words.
func (t Text) Render(name func(key, words string) string) string { return t.render("{", name) }

func (t Text) render(brace string, name func(key, words string) string) (out string) {
	for rest := string(t); ; {
		before, after, found := strings.Cut(rest, "{")
		if out += before; !found {
			return out
		}
		if mark, next, closed := strings.Cut(after, "}"); closed && !strings.HasPrefix(mark, "{") {
			out, rest = out+name(parseMark(mark)), next
		} else {
			out, rest = out+brace, strings.TrimPrefix(after, "{")
		}
	}
}

func parseMark(mark string) (key, words string) {
	if key, words, ok := strings.Cut(mark, "|"); ok {
		return key, words
	}
	if option, value, ok := strings.Cut(mark, "="); ok {
		return keyOf(option) + "=" + value, value
	}
	return keyOf(strings.TrimSuffix(mark, " option")), mark
}

// keyOf turns an option's name as it is spoken into that of JavaScript and JSON.
func keyOf(spoken string) (key string) {
	for word := range strings.FieldsSeq(strings.Replace(spoken, "'s ", ".", 1)) {
		if key != "" {
			word = strings.ToUpper(word[:1]) + word[1:]
		}
		key += word
	}
	return key
}

// String returns the message in words that suit any front end.
func (t Text) String() string { return t.Render(func(_, words string) string { return words }) }

// Markup returns the message with every mark in the form {key|words}, or "" if it has none.
func (t Text) Markup() string {
	marked := false
	markup := t.render("{{", func(key, words string) string {
		marked = true
		return "{" + key + "|" + words + "}"
	})
	if !marked {
		return ""
	}
	return markup
}

// OfTable returns the message with its options made those of the table that is retimed.
func (t Text) OfTable() Text {
	return Text(t.render("{{", func(key, words string) string {
		if strings.HasSuffix(words, " option") {
			words = "table's " + words
		}
		return "{table." + key + "|" + words + "}"
	}))
}

// Errorf returns an error whose message is formatted as by [Textf].
func Errorf(format string, args ...any) error { return textError{Textf(format, args...)} }

type textError struct{ text Text }

func (e textError) Error() string { return e.text.String() }

// TextOfError returns an error's whole message, with the marks of the one from [Errorf] that it may wrap.
func TextOfError(err error) Text {
	inner, _ := errors.AsType[textError](err)
	return Text(strings.Replace(escape(err.Error()), escape(inner.Error()), string(inner.text), 1))
}

// TextOf returns a note's message.
func TextOf[Note ~fields](n Note) Text {
	if markup := fields(n).Markup; markup != "" {
		return Text(markup)
	}
	return Text(escape(fields(n).Text))
}

package convert

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/clockfit/clockfit/estimator/internal/read/collect"
	"github.com/clockfit/clockfit/estimator/internal/read/column"
	"github.com/clockfit/clockfit/estimator/internal/read/dialect"
	"github.com/clockfit/clockfit/estimator/internal/read/record"
	"github.com/clockfit/clockfit/estimator/internal/read/table/layout"
	"github.com/clockfit/clockfit/estimator/internal/read/table/sample"
)

// forms are a header, and the pattern of a row in which N stands for a number.
var forms = [][2]string{
	{"t1_s,t2_s,t3_s,t4_s", "N,N,N,N"},
	{"t1_ns,t2_ns,t4_ns,true_offset_ns", "N, N, N, N"},
	{"n;peer;t1_ms;t2_us;t3_us;t4_ms;note", "7;a;N;N;N;N;ok"},
	{"time_s\tu_ms\tv_ms", "N\tN\tN"},
	{"t1_us t2_us t3_us t4_us state", "  N  N N N up"},
	{"a_time_s,b_time_s", "N,N"},
	{"time_s,offset_ms,state", "N,N,up"},
	{"t1_nsec|t1_sec|t3_s|t4_sec|t4_nsec", "5|N|N|N|9"},
}

// sampleOfForm returns a few plain rows to study.
func sampleOfForm(form [2]string) []byte {
	return []byte(form[0] + "\n" + strings.ReplaceAll(form[1], "N", "0002") + "\n" + strings.ReplaceAll(form[1], "N", "0003") + "\n" + strings.ReplaceAll(form[1], "N", "0004") + "\n")
}

// inferred returns the layout of the sample, and a reader of the sample and the rows.
func inferred(t *testing.T, form [2]string, rows []byte) (*layout.Layout, record.Reader) {
	head := sampleOfForm(form)
	d := dialect.Detect(head, dialect.Options{Understands: column.Suffice})
	first, _ := sample.Take(record.NewDelimited(bytes.NewReader(head), d))
	l, err := layout.Infer(first, layout.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return l, record.NewDelimited(bytes.NewReader(slices.Concat(head, rows, bytes.Repeat([]byte("\n"), 2*window))), d)
}

// checkPathsAgree returns how many exchanges were found.
func checkPathsAgree(t *testing.T, form [2]string, rows []byte) int {
	var found [2]*collect.Collector
	var errs [2]error
	for i := range found {
		l, reader := inferred(t, form, rows)
		found[i] = collect.New()
		errs[i] = newConverter(l, found[i], nil).addRest(reader, []*fastPath{newFastPath(l, reader), nil}[i])
	}
	if fmt.Sprint(errs[0]) != fmt.Sprint(errs[1]) || !reflect.DeepEqual(found[0], found[1]) {
		t.Fatalf("%q: the fast path gives %v and %v, the general one %v and %v", form[0], errs[0], found[0].AllNotes(), errs[1], found[1].AllNotes())
	}
	return found[0].Sources()[0].Log.Len()
}

func randomNumber(random *rand.Rand) string {
	digits := func(most int) (s string) {
		for range random.IntN(most + 1) {
			s += string(rune('0' + random.IntN(10)))
		}
		return s
	}
	oddities := []string{"", " ", "e3", "s", `"`, "\t", "\r", "µ", "#", ",", "-", "\x00"}
	switch number := "1" + digits(8); random.IntN(16) {
	case 0:
		return digits(22)
	case 1:
		return "-" + number + "." + digits(9)
	case 2:
		return oddities[random.IntN(len(oddities))] + number
	case 3:
		return number + oddities[random.IntN(len(oddities))]
	case 4, 5, 6:
		return number + "." + digits(18)
	default:
		return number + "." + digits(3)
	}
}

func randomRows(random *rand.Rand, pattern string, count int) (rows []byte) {
	for range count {
		for _, c := range []byte(pattern + []string{"\n", "\n", "\r\n", " \n"}[random.IntN(4)]) {
			if c == 'N' {
				rows = append(rows, randomNumber(random)...)
			} else {
				rows = append(rows, c)
			}
		}
	}
	return rows
}

func TestFastPathAgreesWithTheGeneralOne(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for _, form := range forms {
		if found := checkPathsAgree(t, form, randomRows(random, form[1], 4000)); found < 1000 {
			t.Errorf("%q: only %d rows were readable", form[0], found)
		}
	}
}

func TestFastPathTakesPlainLines(t *testing.T) {
	for _, form := range forms {
		line := strings.ReplaceAll(form[1], "N", "1710000000.125") + "\r\n"
		if end := newFastPath(inferred(t, form, nil)).scanLine([]byte(strings.Repeat(line, 4)), 0, new(layout.Times)); end != len(line) {
			t.Errorf("%q: the fast path took %d bytes of %q", form[0], end, line)
		}
	}
}

func FuzzFastPath(f *testing.F) {
	random := rand.New(rand.NewPCG(7, 8))
	for i, form := range forms {
		f.Add(uint8(i), randomRows(random, form[1], 3))
	}
	f.Fuzz(func(t *testing.T, form uint8, rows []byte) {
		checkPathsAgree(t, forms[int(form)%len(forms)], rows)
	})
}

package stamp

import (
	"encoding/json"
	"os"
	"testing"
)

// The page's fields are held to the same file.
func TestParseDuration(t *testing.T) {
	cases := map[string]*float64{"0.25": new(0.25), "1,000 msec": new(1.0), "": nil}
	file, _ := os.ReadFile("testdata/durations.json")
	if err := json.Unmarshal(file, &cases); err != nil {
		t.Fatal(err)
	}
	for text, want := range cases {
		if got, ok := ParseDuration(text); ok != (want != nil) || ok && got != *want {
			t.Errorf("%q gives %g, %t", text, got, ok)
		}
	}
}

func TestParseHertz(t *testing.T) {
	for text, want := range map[string]float64{
		"10MHz": 1e7, "10mHz": 0.01, "10 mhz": 1e7, "10MHZ": 1e7, "32.768kHz": 32768, "9.192631770 GHz": 9192631770, "1e7": 1e7, "5M": 5e6, "50Hz": 50,
		"10msHz": 0, "1kkHz": 0, "1mkHz": 0, "Hz": 0,
	} {
		if got, ok := ParseHertz(text); ok != (want != 0) || ok && got.Float() != want {
			t.Errorf("%q gives %g, %t", text, got.Float(), ok)
		}
	}
	if unit, _ := ParseUnit("10mHz"); unit.Seconds() != 100 {
		t.Errorf("a tick of 10 mHz takes %g s", unit.Seconds())
	}
}

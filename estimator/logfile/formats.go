package logfile

import (
	"fmt"
	"io"

	"github.com/clockfit/clockfit/estimator/internal/note"
	"github.com/clockfit/clockfit/estimator/internal/read/capture"
	"github.com/clockfit/clockfit/estimator/internal/read/collect"
	"github.com/clockfit/clockfit/estimator/internal/read/pcap"
	"github.com/clockfit/clockfit/estimator/internal/read/tool"
)

// Format names a kind of file.
type Format string

// The formats.
const (
	FormatTable    Format = "table"    // delimited text, or lines such as "t1=5 t2=7"
	FormatJSON     Format = "json"     // an array of records, or JSON Lines
	FormatCapture  Format = "pcap"     // pcap or pcapng, holding NTP or PTP
	FormatRawstats Format = "rawstats" // of ntpd and NTPsec
	FormatChrony   Format = "chrony"   // measurements.log
	FormatIRTT     Format = "irtt"     // the JSON output of its client
	FormatNtpq     Format = "ntpq"     // the output of ntpq -p
	FormatNtpdate  Format = "ntpdate"  // the output of ntpd's ntpdate
	FormatSntp     Format = "sntp"     // the output of sntp, or of NTPsec's ntpdig and ntpdate
	FormatW32tm    Format = "w32tm"    // the output of w32tm /stripchart

	FormatLinuxPTP         Format = "linuxptp"          // the output of ptp4l, phc2sys and ts2phc
	FormatPTPd             Format = "ptpd"              // its statistics
	FormatLoopstats        Format = "loopstats"         // of ntpd and NTPsec
	FormatPeerstats        Format = "peerstats"         // of ntpd and NTPsec
	FormatChronyTracking   Format = "chrony-tracking"   // tracking.log
	FormatChronyStatistics Format = "chrony-statistics" // statistics.log
	FormatChronyRefclocks  Format = "chrony-refclocks"  // refclocks.log
)

// format reads the files of one tool.
type format struct {
	// name is empty for a kind of file that is recognised only to be refused.
	name Format
	// binary formats see the unpacked bytes. The others see UTF-8 with no byte-order mark.
	binary bool
	tool.Format
}

// namedFormats are tried in order. Where a system log holds several tools, the first one is read.
var namedFormats = []format{
	{FormatCapture, true, tool.Format{Recognise: pcap.Recognise, Read: capture.Read}},
	{FormatRawstats, false, tool.Rawstats},
	{FormatChrony, false, tool.Chrony},
	{FormatIRTT, false, tool.IRTT},
	{FormatLoopstats, false, tool.Loopstats},
	{FormatPeerstats, false, tool.Peerstats},
	{FormatChronyTracking, false, tool.ChronyTracking},
	{FormatChronyStatistics, false, tool.ChronyStatistics},
	{FormatChronyRefclocks, false, tool.ChronyRefclocks},
	{FormatLinuxPTP, false, tool.LinuxPTP},
	{FormatPTPd, false, tool.PTPd},
	{FormatNtpq, false, tool.Ntpq},
	{FormatNtpdate, false, tool.Ntpdate},
	{FormatSntp, false, tool.Sntp},
	{FormatW32tm, false, tool.W32tm},
}

// Formats lists the values of [File.Format] and [Options.Format], for a program to offer. The list may grow.
func Formats() []Format {
	names := []Format{FormatTable, FormatJSON}
	for _, f := range namedFormats {
		names = append(names, f.name)
	}
	return names
}

// findFormat returns the binary or text format that was chosen, or else the one that recognises head.
// It returns nil for what may be a table or JSON records.
func findFormat(chosen Format, binary bool, head []byte) *format {
	for i, f := range namedFormats {
		if f.binary == binary && (f.name == chosen || chosen == "" && f.Recognise(head)) {
			return &namedFormats[i]
		}
	}
	unusable := tool.UnusableText
	if binary {
		unusable = tool.UnusableBinary
	}
	for _, f := range unusable {
		if chosen == "" && f.Recognise(head) {
			return &format{Format: f}
		}
	}
	return nil
}

// read is given the file from its start, which is head. If f was chosen for a file of another shape, its error says so.
func (f *format) read(head []byte, r io.Reader, into *collect.Collector) error {
	err := f.Read(r, into)
	if err == nil || f.Recognise(head) {
		return err
	}
	for _, other := range namedFormats {
		if other.Recognise(head) {
			return note.Errorf("the {format option} is %q, but the file looks like %q: {format=|leave the option out}", f.name, other.name)
		}
	}
	return fmt.Errorf("%w, but %w", note.Errorf("the {format option} is %q", f.name), err)
}

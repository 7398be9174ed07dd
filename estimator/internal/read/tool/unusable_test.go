package tool_test

import (
	"strings"
	"testing"
)

var unusableFiles = []struct{ content, is, remedy string }{
	{"PK\x03\x04\x14\x00[Content_Types].xml xl/workbook.xml", "Excel workbook", "CSV"},
	{"PK\x03\x04\x14\x00mimetypeapplication/vnd.oasis.opendocument.spreadsheet", "OpenDocument", "CSV"},
	{"PK\x03\x04\x14\x00log.csv", "zip", "unpack"},
	{"\xfd7zXZ\x00\x00", "xz", "unpack"},
	{"BZh91AY&SY", "bzip2", "unpack"},
	{"\x28\xb5\x2f\xfd\x00", "zstd", "unpack"},
	{"log.csv" + strings.Repeat("\x00", 250) + "ustar\x0000", "tar", "extract"},
	{`{\rtf1\ansi t1,t2,t3,t4\`, "rich text", "plain text"},
	{"version https://git-lfs.github.com/spec/v1\nsize 12345\n", "LFS pointer", "git lfs pull"},
	{"\n<!DOCTYPE html>\n<html>", "web page", "raw file"},
	{"PING 192.0.2.7 56(84) bytes of data.\n64 bytes from 192.0.2.7: icmp_seq=1 ttl=64 time=0.3 ms\n", "ping", "irtt"},
	{"Stratum         : 3\nLast offset     : +0.000012 seconds\nRMS offset      : 0.000020 seconds\n", "chronyc tracking", "tracking.log"},
	{"C0000207,192.0.2.7,2,1700000000.5,0.000001,0.000012,0.000020,-3.2,0.001,0.2,0.013,0.005,64.0,Normal\n", "chronyc -c", "tracking.log"},
	{"sending: GET CURRENT_DATA_SET\n\t\toffsetFromMaster 12.0\n\t\tmeanPathDelay    900.0\n", "pmc", "ptp4l -m"},
	{"Nov 14 22:13:20 pi systemd-timesyncd[7]: interval/delta/delay/jitter/drift 32s/+0.002s/0.021s/0.000s/+3ppm\n", "timesyncd", "tcpdump -w"},
	{"seq=0 rtt=400µs rd=200µs sd=200µs ipdv=n/a\n", "irtt's screen", "-o"},
	{"22:13:20.000001 IP 192.0.2.1.123 > 192.0.2.7.123: NTPv4, Client, length 48\n", "tcpdump's text", "-w"},
	{`"No.","Time","Source","Destination","Protocol","Length","Info"` + "\n" + `"1","0.0","a","b","NTP","90","NTP Version 4, client"`, "Wireshark", "capture itself"},
	{"No.     Time           Source                Destination           Protocol Length Info\n", "Wireshark", "capture itself"},
	{"frame.time_epoch\tip.src\tntp.xmt\n1700000000.5\t192.0.2.1\tNov 14, 2023 22:13:20.5 UTC\n", "tshark", "capture itself"},
	{"    1 0.000000    192.0.2.1 → 192.0.2.7    NTP 90 NTP Version 4, client\n", "tshark", "capture itself"},
	{"    1 0.000000    192.0.2.1 → 224.0.1.129  PTPv2 86 Sync Message\n", "tshark", "capture itself"},
	{"Frame 1: 90 bytes on wire (720 bits), 90 bytes captured (720 bits)\n", "tshark", "capture itself"},
	{`[{"_index": "packets-2023-11-14", "_source": {"layers": {"frame": {"frame.len": "90"}}}}]`, "tshark", "capture itself"},
}

func TestUnusableFilesSayWhatToDo(t *testing.T) {
	for _, file := range unusableFiles {
		checkToolRefusal(t, file.content, file.is, file.remedy)
	}
}

func FuzzToolRecognition(f *testing.F) {
	var seeds []string
	for _, file := range unusableFiles {
		seeds = append(seeds, file.content)
	}
	for _, fixtures := range formatFixtures {
		seeds = append(seeds, fixtures...)
	}
	fuzzTool(f, "", seeds...)
}

package logfile_test

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/clockfit/clockfit/estimator"
	"github.com/clockfit/clockfit/estimator/logfile"
)

func TestNamesOfFourStamps(t *testing.T) {
	var fixtures []fixture
	for _, header := range []string{
		"T1,T2,T3,T4", "t0,t1,t2,t3", "t_1,t_2,t_3,t_4", "ts1,ts2,ts3,ts4", "Timestamp 1,Timestamp 2,Timestamp 3,Timestamp 4",
		"t1_unix_s,t2_unix_s,t3_unix_s,t4_unix_s", "t1 (client send),t2 (server recv),t3 (server send),t4 (client recv)",
		"Client_Send,Server_Receive,Server_Send,Client_Receive", "clientSentAt,serverReceivedAt,serverSentAt,clientReceivedAt",
		"clientsendtime,serverrecvtime,serversendtime,clientrecvtime", "local_tx,remote_rx,remote_tx,local_rx",
		"originate,receive,transmit,destination", "org,rec,xmt,dst", "origin-ts,receive-ts,transmit-ts,final-ts", "orig_time,recv_time,tx_time,dest_time",
		"tx1,rx2,tx2,rx1", "a_send,b_recv,b_send,a_recv", "host_tx,device_rx,device_tx,host_rx", "c_send,s_recv,s_send,c_recv",
		"phone_send,server_recv,server_send,phone_recv", "master_tx,slave_rx,slave_tx,master_rx",
		"poll_tx,poll_rx,resp_tx,resp_rx", "request_sent,request_received,reply_sent,reply_received",
		"sync_tx,sync_rx,delay_req_tx,delay_req_rx", "send_time,server_recv,server_send,recv_time",
	} {
		// The columns are shuffled, so that only their names can place them.
		names := strings.Split(header, ",")
		content := rowsOf(strings.Join([]string{names[0], names[3], "rtt", names[2], names[1]}, ",")+"\n", everyday,
			func(_ int, r stamps) string { return picked(r, 0, 3) + ",0.5," + picked(r, 2, 1) })
		fixtures = append(fixtures, fixture{name: header, content: content, want: everyday})
	}
	checkFixtures(t, fixtures)
}

func TestTheSideThatSendsFirstIsLocal(t *testing.T) {
	var fixtures []fixture
	for _, header := range []string{"rx1,tx2,rx2,tx1", "a_rx,b_tx,b_rx,a_tx", "host_rx,device_tx,device_rx,host_tx", "t₄,t₃,t₂,t₁"} {
		content := rowsOf(header+"\n", everyday, func(_ int, r stamps) string { return picked(r, 3, 2, 1, 0) })
		fixtures = append(fixtures, fixture{name: header, content: content, want: everyday, notes: []string{"unit-from-size"}})
	}
	checkFixtures(t, fixtures)
}

func TestOffsetsAndRoundTrips(t *testing.T) {
	want := []stamps{{today, today + 5e6, today + 5e6, today + 3e6}, {today + 2e9, today + 1999e6, today + 1999e6, today + 2005e6}}
	const rows = "\n1710000000,3.5,3,9\n1710000002,-3.5,5,9\n"
	notes := []string{"offset-sign!", "unit-from-size"}
	chosen := []logfile.ColumnOption{{Column: "a", Role: logfile.RoleOffset}, {Column: "b", Role: logfile.RoleRoundTrip}}
	checkFixtures(t, []fixture{
		{name: "delay", content: "time,offset_ms,delay_ms,root_delay_ms" + rows, want: want, notes: notes},
		{name: "round trip", content: "timestamp,Clock offset (ms),Round trip time (ms),stratum" + rows, want: want, notes: notes},
		{name: "chosen", content: "time,a,b,c" + rows, options: logfile.Options{Unit: "ms", Columns: chosen}, want: want, notes: notes},
		{name: "perhaps milliseconds", content: "offset,delay\n0.5,1.5\n", want: []stamps{{0, 1.25e9, 1.25e9, 1.5e9}}, notes: []string{"offset-sign!", "unit-assumed!", "untimed"}},
		{name: "stamps come first", want: everyday, content: rowsOf("a,b,c,d,offset,delay\n", everyday, func(_ int, r stamps) string { return picked(r, 0, 1, 2, 3) + ",3,0.01" })},
	})
	checkRefused(t, "time,a,b,c"+rows, logfile.Options{Columns: chosen[1:]}, "no column for the offset")
}

func TestThreeStamps(t *testing.T) {
	want := changed(everyday, func(_ int, r *stamps) { r[2] = r[1] })
	var fixtures []fixture
	for header, row := range map[string]string{
		"t1,t2,t4": "%s,%s,%s", "t1,t3,t4": "%s,%s,%s", "t1,t2,t3": "%s,%s,%s", "t0,t1,t2": "%s,%s,%s",
		"t1,t2,t3,t4": "%s,%s,None,%s", "T1,T2,T3,T4": "%s,%s,0,%s", "": "%s,%s,%s",
		"send_time,server_time,recv_time": "%s,%s,%s", "before,remote,after": "%s,%s,%s", "sent,arduino_time,received": "%s,%s,%s",
		"client_send,server_timestamp,client_recv": "%s,%s,%s", "request_time,device_time,response_time": "%s,%s,%s",
	} {
		content := rowsOf(header+"\n", want, func(_ int, r stamps) string {
			return fmt.Sprintf(row, picked(r, 0), picked(r, 1), picked(r, 3))
		})
		fixtures = append(fixtures, fixture{name: header, content: content, want: want})
	}
	checkFixtures(t, fixtures)
	lostT4 := rowsOf("t1,t2,t3\n", everyday, func(_ int, r stamps) string { return picked(r, 0, 1, 2) })
	checkRefused(t, lostT4, logfile.Options{}, "no column for t4")
}

func TestDifferences(t *testing.T) {
	untimed := []stamps{{0, 5e6, 5e6, 3e6}, {1e9, 1006e6, 1006e6, 1005e6}, {2e9, 2004e6, 2004e6, 2001e6}}
	timed := changed(untimed, func(i int, r *stamps) {
		for k := range r {
			r[k] += today + int64(i)*second
		}
	})
	var fixtures []fixture
	for _, header := range []string{"u_ms,v_ms", "up_raw_ms,down_raw_ms", "forward (ms),backward (ms)", "T2-T1 [ms],T4-T3 [ms]",
		"master_to_slave_ms,slave_to_master_ms", "c2s_delay_ms,s2c_delay_ms", "t21_ms,t43_ms"} {
		fixtures = append(fixtures, fixture{name: header, content: header + "\n5,-2\n6,(1)\n4,−3\n", want: untimed, notes: []string{"untimed"}})
	}
	checkFixtures(t, append(fixtures,
		fixture{name: "no header", content: "0.005,-0.002\n0.006,-0.001\n0.004,-0.003\n", want: untimed},
		fixture{name: "epoch time", content: "timestamp,u,v\n1710000000,0.005,-0.002\n1710000002,0.006,-0.001\n1710000004,0.004,-0.003\n", want: timed},
		fixture{name: "unit option spares the time", options: logfile.Options{Unit: "ms"}, content: "time,u,v\n1710000000,5,-2\n1710000002,6,-1\n1710000004,4,-3\n", want: timed},
		fixture{name: "date and time apart", content: "date time u_ms v_ms\n2024-03-09 16:00:00 5 -2\n2024-03-09 16:00:02 6 -1\n2024-03-09 16:00:04 4 -3\n", want: timed, notes: noNotes},
		fixture{name: "lost pair", content: "u_us,v_us\n5000,-2000\n0,0\n6000,-1000\n4000,-3000\n", want: untimed, notes: []string{"untimed", "skipped"}},
	))
}

func TestColumnsByPosition(t *testing.T) {
	uptime := pings(30, 0, second, 3*second)
	three := changed(everyday, func(_ int, r *stamps) { r[2] = r[1] })
	threeUptime := changed(pings(30, 0, 10*millisecond, second), func(_ int, r *stamps) { r[2] = r[1] })
	numberedLast := func(i int, r stamps) string { return fmt.Sprint(picked(r, 0, 1, 3), ",", i+1) }
	checkFixtures(t, []fixture{
		{name: "three stamps and row numbers", content: rowsOf("", three, numberedLast), want: three},
		{name: "three counters and row numbers", content: rowsOf("", threeUptime, numberedLast), want: threeUptime},
		{name: "two rows of three stamps and their numbers", content: rowsOf("", three[:2], numberedLast), want: three[:2]},
		{name: "three rows from 0", content: csvOf("", uptime[:3], epochSeconds, epochSeconds), want: uptime[:3]},
		{name: "a title of four words", content: csvOf("Clock sync run 3", everyday, epochSeconds, epochSeconds), want: everyday},
		{name: "unknown names", content: csvOf("enviado,llegada,salida,vuelta", everyday, epochSeconds, epochSeconds), want: everyday},
		{name: "row numbers and results", want: everyday, content: rowsOf("", everyday, func(i int, r stamps) string {
			return fmt.Sprintf("%d,%s,0.01%d,ok", i, picked(r, 0, 1, 2, 3), i*7%10)
		})},
		{name: "t1 looks like row numbers", content: csvOf("", uptime, epochSeconds, epochSeconds), want: uptime},
		{name: "row numbers and three stamps", want: three,
			content: rowsOf("", everyday, func(i int, r stamps) string { return fmt.Sprint(i+1, ",", picked(r, 0, 1, 3)) })},
		{name: "a logger's date in front", want: everyday,
			content: rowsOf("", everyday, func(_ int, r stamps) string { return isoDate(r[3]) + "," + picked(r, 0, 1, 2, 3) })},
	})
	five := rowsOf("", everyday, func(_ int, r stamps) string { return picked(r, 3, 0, 1, 2, 3) })
	refusal := checkRefused(t, five, logfile.Options{}, "cannot tell which", "columns option")
	if len(refusal.Layout.Columns) != 5 || len(refusal.Layout.Preview) == 0 {
		t.Errorf("the refusal's layout is %+v", refusal.Layout)
	}
	ignoreFirst := logfile.Options{Columns: []logfile.ColumnOption{{Column: "1", Role: logfile.RoleIgnore}}}
	checkStamps(t, readContent(t, five, ignoreFirst).Sources[0].Log, everyday)
}

func TestBracketsInJSONKeys(t *testing.T) {
	want := []stamps{{1e6, 7e6, 8e6, 4e6}}
	checkFixtures(t, []fixture{
		{name: "records", content: `[{"t1[ms]":1,"t2[ms]":7,"t3[ms]":8,"t4[ms]":4}]`, want: want, notes: noNotes},
		{name: "lists", content: `{"t1[ms]":[1],"t2[ms]":[7],"t3[ms]":[8],"t4[ms]":[4]}`, want: want, notes: noNotes},
	})
}

func TestErrorCellIsNoComment(t *testing.T) {
	content := rowsOf("ratio,t1,t2,t3,t4\n", everyday, func(i int, r stamps) string {
		return []string{"1", "#DIV/0!", "#VALUE!"}[i%3] + "," + picked(r, 0, 1, 2, 3)
	})
	checkStamps(t, readContent(t, content, logfile.Options{}).Sources[0].Log, everyday)
}

func TestDoubtsAboutColumns(t *testing.T) {
	withSpare := func(header string) string {
		return rowsOf(header+"\n", everyday, func(_ int, r stamps) string { return picked(r, 0, 1, 2, 3, 2) })
	}
	doubt := []string{"rival-columns!", "unit-from-size"}
	checkFixtures(t, []fixture{
		{name: "t0 to t4", content: withSpare("t1,t2,t3,t4,t0"), want: everyday, notes: doubt},
		{name: "two of t4", content: withSpare("t1,t2,t3,t4_hw,t4_mono"), want: everyday, notes: doubt},
	})
	checkRefused(t, rowsOf("logged,send_time,server_time\n", everyday, func(_ int, r stamps) string { return picked(r, 0, 0, 1) }), logfile.Options{}, "no column for", "t4")
}

func TestTruth(t *testing.T) {
	log := readContent(t, "t1_ms,t2_ms,t3_ms,t4_ms,offset,true_offset_us\n1,2,3,4,9,-2.5\n5,6,7,8,9,\n", logfile.Options{}).Sources[0].Log
	if offset, known := log.Truth(0); !known || offset != estimator.Nanoseconds(-2500) {
		t.Errorf("the first truth is %v, %v", offset, known)
	}
	if _, known := log.Truth(1); known {
		t.Error("the second truth is known")
	}
}

func TestLayout(t *testing.T) {
	file := readContent(t, "Run 7\nPeer;t1_ms;t2;t4;x\n<b>;1,5;10:00:00,5;3,5;\"a\"\"b\"\n", logfile.Options{})
	want := &logfile.Layout{
		Encoding: "utf-8", Delimiter: ";", Decimal: ",", HeaderLine: 2,
		Columns: []logfile.Column{
			{Name: "Peer", Role: logfile.RoleSource},
			{Name: "t1_ms", Role: logfile.RoleT1, Unit: "ms", UnitFrom: "header", Notation: "number"},
			{Name: "t2", Role: logfile.RoleT2, Notation: "time-of-day"},
			{Name: "t4", Role: logfile.RoleT4, Unit: "ms", UnitFrom: "column", Notation: "number"},
			{Name: "x", Role: logfile.RoleIgnore},
		},
		Preview: []logfile.Row{{Line: 3, Cells: []string{"<b>", "1,5", "10:00:00,5", "3,5", `a"b`}}},
	}
	if !reflect.DeepEqual(file.Layout, want) {
		t.Errorf("got  %+v\nwant %+v", file.Layout, want)
	}
	if s := file.Sources[0]; s.Epoch != logfile.EpochArbitrary || s.RemoteEpoch != logfile.EpochTimeOfDay {
		t.Errorf("the epochs are %s and %s", s.Epoch, s.RemoteEpoch)
	}
}

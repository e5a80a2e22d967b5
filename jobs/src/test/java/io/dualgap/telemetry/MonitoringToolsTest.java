package io.dualgap.telemetry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.dualgap.Csv;
import io.dualgap.Result;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each tool's export, laid out as the tool writes it. */
class MonitoringToolsTest extends TwoLinkTest {
    private static final String[] FETCH = {
        "                   ab                  ba",
        "",
        "1710324000: 1.25e+06 -nan",
        "1710324300: 2,0000000000e+06 5.0e+00"
    };

    @ParameterizedTest
    @ValueSource(
            strings = {
                "    ab    ba\n\n1710324000: 1.25e+06 -nan\n1710324300: 2,0000000000e+06 5.0e+00",
                """
                <?xml version="1.0" encoding="ISO-8859-1"?>

                <xport><meta><start>1710324000</start><end>1710324300</end><step>300</step>
                <legend><entry>ab</entry><entry>ba</entry></legend></meta>
                <data><row><v>1.25e+06</v><v>NaN</v></row><row><v>2e+06</v><v>5e+00</v></row></data></xport>""",
                """
                <xport><meta><legend><entry>ba</entry><entry>ab</entry></legend></meta><data>
                <row><t>1710324000</t><v0>NaN</v0><v1>1.25e+06</v1></row>
                <row><t>1710324300</t><v0>5</v0><v1>2e+06</v1></row></data></xport>""",
                """
                { "about": "RRDtool graph JSON output", "meta": { "legend": [ "ab", "ba" ] },
                  "data": [ [ "1710324000",1.25e+06, null ], [ "1710324300",2e+06, 5e+00 ] ] }""",
                """
                { about: 'RRDtool xport JSON output', meta: { start: 1710324000, step: 300, legend: [ 'ab', 'ba' ] },
                  data: [ [ 1.25e+06, null ], [ 2e+06, 5e+00 ] ] }"""
            })
    void aStampOfRrdtoolEndsItsSlot(String export) {
        assertThat(measured(loads(export))).containsExactly("1710323700 1250000 -", "1710324000 2000000 5");
    }

    @Test
    void aDamagedExportIsRefusedAtItsLine() {
        loads("ab ba", "", "1710324000: 1 2", "1710324300: 3").refused("loads.txt, line 4", "1 values for 2 series");
        loads("<xport><meta><legend><entry>ab</entry></legend></meta>", "<data><row><t>1710324000</t><v>1")
                .refused("loads.txt, line 3", "not valid XML");
        loads("{\"meta\": {\"start\": 1710324000, \"step\": 300, \"legend\": [\"ab\"]},", "\"data\": [[1], [2")
                .refused("loads.txt, line 3", "not valid JSON");
        loads("1710324600 1 2", "1710324600 1 2 3 4", "1710324300 1 2").refused("line 3", "five numbers");
        run("rank --edges", file("edges.txt", FETCH)).refused("edges.txt");
        run("route --links", file("fetched.txt", FETCH), "--matrix", file("matrix.csv", "src,dst,demand", "A,B,1"))
                .refused("fetched.txt", "rrdtool fetch");
    }

    /** With no self pairs, A's ingress is the demand from A to B. */
    private Map<String, Double> demandsWith(String... totals) {
        Path loads = file("fetch.txt", "ab ba", "", "1710324000: 10 1", "1710324300: 20 2");
        Result result = estimate("--no-self --loads", loads, "--totals", file("totals.txt", totals));
        assertThat(result.succeeded().err()).doesNotContain("missing", "no loads", "conflict", "suspect");
        return Csv.numbers(result.file("matrix.csv"), "demand", "time", "src");
    }

    @Test
    void totalsJoinTheIntervalsOfAnExportHoweverTheyAreStamped() {
        String header = "time,node,ingress,egress";

        assertThat(demandsWith("A_in A_out B_in B_out", "", "1710324000: 10 1 1 10", "1710324300: 20 2 2 20")
                        .get("1710324000>A"))
                .isCloseTo(20, within(1e-2));
        assertThat(demandsWith(
                                header,
                                "1710323700,A,10,1",
                                "1710323700,B,1,10",
                                "1710324000,A,20,2",
                                "1710324000,B,2,20")
                        .get("1710324000>A"))
                .isCloseTo(20, within(1e-2));
        assertThat(demandsWith(
                                header,
                                "1710324000,A,10,1",
                                "1710324000,B,1,10",
                                "1710324300,A,20,2",
                                "1710324300,B,2,20")
                        .get("1710324000>A"))
                .isCloseTo(10, within(1e-2));
    }

    @Test
    void aFetchedCounterIsPolledAtItsStamp() {
        Path counters = file("fetch.txt", "ab ba", "", "1710324000: 1.0e+03 0", "1710324300: 3.85e+04 inf");

        assertThat(measured(estimate("--counters", counters))).containsExactly("1710324000 1000 -");
    }

    @Test
    void cactisGraphIsTheLinkThatItsFileIsNamedAfter() {
        Result result = estimate(
                "--loads",
                file(
                        "ab.csv",
                        "\uFEFF\"Title\",\"r1 - Traffic\"",
                        "\"Vertical Label\",\"bits per second\"",
                        "\"Start Date\",\"2024-03-13 10:00:00\"",
                        "\"Step\",\"300\"",
                        "\"Nth Percentile\",\"7\",\"|95:bits:0:max:2|\"",
                        "\"\"",
                        "\"Date\",\"Inbound\",\"Outbound\",\"95th Percentile\"",
                        "\"2024-03-13 10:00:00\",\"3.0e+00\",\"7.0e+00\",\"7\"",
                        "\"2024-03-13 10:05:00\",\"NaN\",\"6.0e+00\",\"7\""));

        assertThat(measured(result)).containsExactly("2024-03-13 10:00:00 7 3", "2024-03-13 10:05:00 6 -");
        assertThat(result.err()).contains("'95th Percentile'");
    }

    private Path mrtgLog(String name, int second, int in, int out) {
        String rates = " " + in + " " + out + " 999 999";
        return file(
                name,
                (1710324900 + second) + " 1901000 2802000",
                (1710324900 + second) + " 77 77 77 77",
                (1710324600 + second) + " 88 88 88 88",
                "1710324600" + rates,
                "1710324300 0 0 0 0",
                "1710324000" + rates,
                "1710322200" + rates,
                "1710320400 0 0 0 0",
                "1710313200 0 0 0 0");
    }

    @Test
    void anMrtgLogGivesItsLinkAndTheLinkBackInBits() {
        Path log = mrtgLog("logs/ab.log", 5, 10, 100);
        assertThat(measured(estimate("--loads", log)))
                .containsExactly("1710320400 800 80", "1710322200 800 80", "1710324000 0 0", "1710324300 800 80");

        mrtgLog("logs/BA.log", 11, 101, 11);
        assertThat(measured(estimate("--loads", log.getParent()))).hasSize(4).endsWith("1710324300 800 88");

        estimate("--counters", log).refused("ab.log", "holds rates", "--loads");
        estimate("--loads", mrtgLog("abb.log", 5, 1, 1)).refused("abb.log", "named after its link", "nearest is 'ab'");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "sep=;\nSeries;Time;Value\nab;T1;1200000000\nab;T2;null\nba;T1;850000000\nba;T2;100663296",
                "Series;Time;Value\n\"ab\";\"T1\";1.20 Gb/s\nab;T2;undefined\nba;T1;850 Mbps\nba;T2;12 MiB/s",
                "\"Time\",\"ab\",\"ba\"\nT1,1.20 Gb/s,850 Mb/s\nT2,,12.0 MiB/s",
                "Time,ab (Gb/s),ba [kB/s]\nT1,1.2,106250\nT2,#DIV/0!,12582.912",
                "Time;ab;ba\n;Gbit/s;Mbit/s\nT1;1,2;850\nT2;inf;100,663296",
                "Time,\"rate{link=\"\"ab\"\"}\",rate {link: ba}\nT1,1.2e9,8.5e8\nT2,-Infinity,100663296",
                "time,link,load,unit\nT1,ab,1.2,Gbps\nT1,ba,850,Mbps\nT2,ba,12,MiB/s\nT2,Total,12,MiB/s",
                "itemid,clock,num,value_min,value_avg,value_max\nab,T1,60,1,1200000000,2e9\n"
                        + "ba,T1,60,1,850000000,2e9\nba,T2,60,1,100663296,2e9",
                """
                #group,false,false,true,true,false,false,true,true,true
                #datatype,string,long,dateTime:RFC3339,dateTime:RFC3339,dateTime:RFC3339,double,string,string,string
                #default,mean,,,,,,,,
                ,result,table,_start,_stop,_time,_value,_field,_measurement,ifAlias
                ,,0,T1,T2,T1,1200000000,bps,snmp,ab

                #group,false,false,true,true,false,false,true,true,true
                #datatype,string,long,dateTime:RFC3339,dateTime:RFC3339,dateTime:RFC3339,long,string,string,string
                #default,mean,,,,,,,,
                ,result,table,_start,_stop,_time,_value,_field,_measurement,ifAlias
                ,,1,T1,T2,T1,850000000,bps,snmp,ba
                ,,1,T1,T2,T2,100663296,bps,snmp,ba""",
                ",result,table,_start,_time,_measurement,ab,ba\n,_result,0,T1,T1,snmp,1.2e9,8.5e8\n"
                        + ",_result,0,T1,T2,snmp,,100663296",
                "name,tags,time,out_rate\nsnmp,\"host=r1,link=ab\",T1,1.2e9\nname,tags,time,out_rate\n"
                        + "snmp,\"host=r2,link=ba\",T1,8.5e8\nsnmp,\"host=r2,link=ba\",T2,100663296",
                "name,time,host,ifName,value\nsnmp,T1,r1,ab,1.2e9\nsnmp,T1,r2,ba,8.5e8\nsnmp,T2,r2,ba,100663296",
                "name,tags,time,ab,ba\nsnmp,,T1,1.2e9,8.5e8\nsnmp,,T2,,100663296"
            })
    void grafanaZabbixAndInfluxGiveOneTableInOneUnit(String export) {
        String first = export.startsWith("name") ? "1710324000000000000" : "2024-03-13T10:00:00Z";
        String second = export.startsWith("name") ? "1710324300000000000" : "2024-03-13T10:05:00Z";
        Result result = loads(export.replace("T1", first).replace("T2", second));

        assertThat(measured(result)).containsExactly(first + " 1200000000 850000000", second + " - 100663296");
        assertThat(result.err()).contains("1 of 4 link readings are missing");
    }

    @Test
    void influxsTablesMustAgreeAndNameLinks() {
        loads(
                        ",result,table,_time,_value,link",
                        ",,0,1710324000,1,ab",
                        "",
                        "#datatype,string,string",
                        ",error,reference",
                        ",timeout,")
                .refused("line 5", "'error'");
        loads("name,tags,time,mean", "snmp,\"host=r1,link=abb\",1710324000,1")
                .refused("line 2", "'abb'; the nearest is 'ab'");
    }

    @Test
    void netdataSendsBelowTheAxisAndNewestFirst() {
        Path chart = file(
                "ba.csv", "time,received,sent\r", "2024-03-13 10:05:00,4.5,-1\r", "2024-03-13 10:00:00,null,-7.25\r");

        assertThat(measured(estimate("--loads", chart)))
                .containsExactly("2024-03-13 10:00:00 - 7.25", "2024-03-13 10:05:00 4.5 1");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Series;Time;Value\nA ingress;1;2 Gb/s\nA egress;1;0.5 Gb/s\nin B;1;500 Mb/s\nB_out;1;250 MB/s",
                "time,node,ingress (Gbit/s),egress (kbit/s)\n1,A,2,500000\n1,B,0.5,2000000",
                ",result,table,_time,_value,_field,host\n,,0,1,2000,in,A\n,,1,1,500,out,A\n,,2,1,500,in,B\n"
                        + ",,3,1,2000,out,B",
                "name,tags,time,ingress,egress\nedge,node=A,1,2000,500\nedge,node=B,1,500,2000",
                "node,ingress,egress\n,Gbps,Gbps\nA,2,0.5\nB,0.5,2\nTotal,2.5,2.5"
            })
    void totalsComeInTheUnitOfTheLoads(String totals) {
        Result result = estimate(
                "--no-self --loads",
                file("loads.csv", "time,ab (Mb/s),ba (Mb/s)", "1,2000,500"),
                "--totals",
                file("totals.csv", totals));

        assertThat(result.succeeded().matrix().get("A>B")).isCloseTo(2000, within(1e-2));
        assertThat(result.matrix().get("B>A")).isCloseTo(500, within(1e-2));
        assertThat(result.err()).contains("Mbit/s").doesNotContain("missing", "conflict");
    }
}

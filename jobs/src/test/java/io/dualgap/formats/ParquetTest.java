package io.dualgap.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.dualgap.CommandTest;
import io.dualgap.Csv;
import io.dualgap.ReadOptions;
import io.dualgap.Result;
import io.dualgap.TestSpark;
import io.dualgap.formats.table.Layout;
import io.dualgap.formats.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.NanoTime;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.hadoop.util.HadoopOutputFile;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Parquet as Spark, Hive and pandas write it. */
class ParquetTest extends CommandTest {
    private static final Layout ANY = new Layout("any", header -> true);

    /** Row groups have at most a hundred rows. */
    private Path parquet(String name, String fields, String pandas, int rows, BiConsumer<Group, Integer> fill)
            throws IOException {
        MessageType schema = MessageTypeParser.parseMessageType("message m { " + fields + " }");
        Path path = work.resolve(name);
        try (ParquetWriter<Group> writer = ExampleParquetWriter.builder(new org.apache.hadoop.fs.Path(path.toString()))
                .withType(schema)
                .withRowGroupSize(1L)
                .withExtraMetaData(Map.of("pandas", pandas.replace('\'', '"')))
                .build()) {
            for (int row = 0; row < rows; row++) {
                Group group = new SimpleGroup(schema);
                fill.accept(group, row);
                writer.write(group);
            }
        }
        return path;
    }

    /** The header, and then the rows. */
    private static List<String> read(Path path) {
        Table table = Input.table(TestSpark.session(), path.toString(), ANY, ReadOptions.defaults());
        List<String> rows =
                new ArrayList<>(List.of(String.join("|", table.header().names())));
        table.forEachPart(cursor -> {
            while (cursor.next()) {
                rows.add(IntStream.range(0, cursor.header().size())
                        .mapToObj(cursor::text)
                        .collect(Collectors.joining("|")));
            }
        });
        return rows;
    }

    @Test
    void predictionsKeepTheOrderOfPartsAndRowGroups() throws IOException {
        int[] starts = {0, 100, 400, 600};
        for (int part = 0; part < 3; part++) {
            int first = starts[part];
            parquet(
                    "data/part-" + (8 + part),
                    "required double x;",
                    "{}",
                    starts[part + 1] - first,
                    (group, row) -> group.add("x", first + row + 1.0));
        }
        Result model = run("fit --loss squared --tol 1e-12 --data", file("line.csv", "label,x", "0,0", "1,1"))
                .succeeded();
        Result result = run("predict --model", model.folder(), "--data", work.resolve("data/*"))
                .succeeded();
        assertThat(Csv.numbers(result.file("predictions.csv"), "prediction", "row"))
                .hasSize(600)
                .allSatisfy(
                        (row, prediction) -> assertThat(prediction).isCloseTo(Double.parseDouble(row), within(0.01)));
    }

    @Test
    void everyTypeHasItsText() throws IOException {
        Map<String, BiConsumer<Group, Integer>> cells = new LinkedHashMap<>();
        cells.put("binary c; Zürich", (group, row) -> group.add(0, "Zürich"));
        cells.put(
                "binary c; 0x0a000001",
                (group, row) -> group.add(0, Binary.fromConstantByteArray(new byte[] {10, 0, 0, 1})));
        cells.put(
                "int64 c (TIMESTAMP(NANOS,false)); 2024-03-13T10:00:00.000000001",
                (group, row) -> group.add(0, 1710324000000000001L));
        cells.put(
                "int64 c (TIMESTAMP(MICROS,true)); 2024-03-13T10:00:00Z",
                (group, row) -> group.add(0, 1710324000000000L));
        cells.put("int64 c (TIMESTAMP(MILLIS,false)); 2024-03-13T10:00", (group, row) -> group.add(0, 1710324000000L));
        cells.put(
                "int96 c; 2024-03-13T10:00:00Z",
                (group, row) -> group.add(0, new NanoTime(2460383, 36_000_000_000_000L)));
        cells.put("int32 c (DATE); 2024-03-13", (group, row) -> group.add(0, 19795));
        cells.put("int32 c (TIME(MILLIS,false)); 10:05", (group, row) -> group.add(0, 36_300_000));
        cells.put("int32 c (DECIMAL(9,3)); 1.234", (group, row) -> group.add(0, 1234));
        cells.put(
                "fixed_len_byte_array(2) c (DECIMAL(4,2)); -2.56",
                (group, row) -> group.add(0, Binary.fromConstantByteArray(new byte[] {-1, 0})));
        cells.put("int32 c (INTEGER(32,false)); 4294967295", (group, row) -> group.add(0, -1));
        cells.put("int64 c (INTEGER(64,false)); 18446744073709551615", (group, row) -> group.add(0, -1L));
        int count = 0;
        for (Map.Entry<String, BiConsumer<Group, Integer>> cell : cells.entrySet()) {
            String[] typeAndText = cell.getKey().split("; ");
            Path path = parquet("type" + count++, "optional " + typeAndText[0] + ";", "{}", 1, cell.getValue());
            assertThat(read(path)).containsExactly("c", typeAndText[1]);
        }
    }

    @Test
    void foldersAreColumnsOfParquetAndOfText() throws IOException {
        Dataset<Row> links = TestSpark.session()
                .sql("select * from values ('007', 'a/b c+%', 2.5), ('7', null, 1.0) t(src, dst, weight)");
        links.write().partitionBy("src", "dst").parquet(work.resolve("parquet").toString());
        assertThat(read(work.resolve("parquet"))).containsExactly("src|dst|weight", "7||1.0", "007|a/b c+%|2.5");

        file("text/src=A/part-0.csv", "dst,demand", "B,3");
        file("text/src=B/part-0.csv", "demand;dst", "4,5;A");
        assertThat(run(
                                "route --links",
                                file("links.csv", "src,dst", "A,B", "B,A"),
                                "--matrix",
                                work.resolve("text/*/*.csv"))
                        .succeeded()
                        .loads())
                .isEqualTo(Map.of("A_B", 3.0, "B_A", 4.5));
    }

    @Test
    void aFoldersColumnIsAFeatureAndAFramesIndexIsNot() throws IOException {
        for (int grp : new int[] {0, 1}) {
            parquet(
                    "data/grp=" + grp + "/part",
                    "required double label; required int64 id; required int64 __index_level_1__;",
                    "{'index_columns': ['id', '__index_level_1__']}",
                    2,
                    (group, row) -> group.append("label", 1.0 + 3 * grp)
                            .append("id", 5L * row)
                            .append("__index_level_1__", 1L * row));
        }
        Result result = run("fit --loss squared --tol 1e-12 --data", work.resolve("data"))
                .succeeded();
        assertThat(Csv.numbers(result.file("coefficients.csv"), "weight", "feature"))
                .containsOnlyKeys("grp", "(intercept)")
                .hasEntrySatisfying("grp", weight -> assertThat(weight).isCloseTo(3, within(1e-5)));
    }

    @Test
    void aFramesIndexMayBeItsTime() throws IOException {
        assertThat(read(parquet(
                        "times",
                        "required int64 __index_level_0__ (TIMESTAMP(NANOS,false));",
                        "{}",
                        1,
                        (group, row) -> group.add(0, 0L))))
                .containsExactly("time", "1970-01-01T00:00");
        assertThat(read(parquet(
                        "range",
                        "required int32 ab;",
                        "{'index_columns': [{'kind': 'range', 'name': 'slot', 'start': 10, 'stop': 20, 'step': 5}]}",
                        2,
                        (group, row) -> group.add(0, row))))
                .containsExactly("ab|slot", "0|10", "1|15");
    }

    @Test
    void eachPartIsReadByItsOwnSchema() throws IOException {
        parquet(
                "edges/a",
                "required int32 src; required int32 dst;",
                "{}",
                1,
                (group, row) -> group.append("src", 1).append("dst", 2));
        parquet(
                "edges/b",
                "required binary dst; required double src;",
                "{}",
                1,
                (group, row) -> group.append("dst", "1").append("src", 2.0));
        assertThat(Csv.numbers(
                        run("rank --edges", work.resolve("edges")).succeeded().file("ranks.csv"), "rank", "node"))
                .isEqualTo(Map.of("1", 0.5, "2", 0.5));

        parquet(
                "data/a",
                "required double label;required double x;",
                "{}",
                2,
                (group, row) -> group.append("label", 1.0).append("x", 1.0 * row));
        parquet(
                "data/b",
                "required double label; required double x; required double z;",
                "{}",
                1,
                (group, row) -> group.append("label", 1.0).append("x", 2.0).append("z", 1.0));
        run("fit --loss squared --data", work.resolve("data")).refused("data/b", "'z' is not in the first file");
    }

    @Test
    void anIdIsTheSameAtBothEndsThoughOneIsStoredAsFloats() throws IOException {
        Path edges = parquet(
                "edges",
                "required float src; required int64 dst;",
                "{}",
                2,
                (group, row) -> group.append("src", 1f + row).append("dst", 2L - row));
        assertThat(read(edges)).containsExactly("src|dst", "1|2", "2|1");
    }

    @ParameterizedTest
    @CsvSource({
        "period[5min], 28505405, 2024-03-13T10:05",
        "period[H], 475090, 2024-03-13T10:00",
        "period[D], 19795, 2024-03-13",
        "period[W-SUN], 2829, 2024-03-11",
        "period[M], 650, 2024-03-01",
        "period[Q-DEC], 217, 2024-04-01",
        "period[Y-DEC], 54, 2024-01-01",
        "timedelta64[us], 300000000, 300",
        "timedelta64[ns], 1500000000, 1.5"
    })
    void aFramesPeriodsAndDurationsAreTimes(String type, long stored, String time) throws IOException {
        String notes = "{'columns': [{'field_name': '__index_level_0__', 'numpy_type': '" + type + "'}]}";
        assertThat(read(parquet(
                        "times", "required int64 __index_level_0__;", notes, 1, (group, row) -> group.add(0, stored))))
                .containsExactly("time", time);
    }

    @Test
    void anEmptyPageIsPassedOver() throws IOException {
        MessageType schema = MessageTypeParser.parseMessageType("message m { required int32 c; }");
        Path path = work.resolve("pages");
        ParquetFileWriter writer = new ParquetFileWriter(
                HadoopOutputFile.fromPath(new org.apache.hadoop.fs.Path(path.toString()), new Configuration()),
                schema,
                ParquetFileWriter.Mode.CREATE,
                1 << 20,
                0,
                64,
                64,
                false);
        writer.start();
        writer.startBlock(2);
        writer.startColumn(schema.getColumns().get(0), 2, CompressionCodecName.UNCOMPRESSED);
        for (byte[] page : List.of(new byte[] {7, 0, 0, 0}, new byte[0], new byte[] {8, 0, 0, 0})) {
            writer.writeDataPage(
                    page.length / 4,
                    page.length,
                    BytesInput.from(page),
                    Statistics.createStats(schema.getType(0)),
                    page.length / 4,
                    Encoding.RLE,
                    Encoding.RLE,
                    Encoding.PLAIN);
        }
        writer.endColumn();
        writer.endBlock();
        writer.end(Map.of());
        assertThat(read(path)).containsExactly("c", "7", "8");
    }

    @Test
    void aVersionedTableIsReadOnlyIfNoFileIsOutOfDate() throws IOException {
        Path old = parquet(
                "t/part 0",
                "required int32 src; required int32 dst;",
                "{}",
                1,
                (group, row) -> group.append("src", 1).append("dst", 2));
        parquet(
                "t/part 1",
                "required int32 src; required int32 dst;",
                "{}",
                1,
                (group, row) -> group.append("src", 3).append("dst", 4));
        Path table = work.resolve("t");
        Path first = file(
                "t/_delta_log/00000000000000000000.json",
                "{\"add\": {\"path\": \"part%200\"}}",
                "{\"add\": {\"path\": \"part%201\"}}");
        assertThat(read(table)).containsExactly("src|dst", "1|2", "3|4");

        file(
                "t/_delta_log/00000000000000000001.json",
                "{\"commitInfo\": {}}",
                "{\"remove\": {\"path\": \"part%200\"}}");
        run("rank --edges", table).refused("Delta table", "replaced or deleted");
        run("rank --edges", table.resolve("part*")).refused("Delta table");
        Files.delete(old);
        assertThat(read(table)).containsExactly("src|dst", "3|4");
        Files.delete(first);
        run("rank --edges", table).refused("Delta table");

        file("hudi/.hoodie/hoodie.properties", "hoodie.table.name=t");
        run("rank --edges", work.resolve("hudi")).refused("Hudi table");
    }

    @Test
    void aLoneColumnIsAVector() throws IOException {
        Path rhs = parquet("b", "required double b;", "{}", 2, (group, row) -> group.add(0, 4.0 + 5 * row));
        Result result = run(
                        "solve --objective norm --tol 1e-10 --rhs",
                        rhs,
                        "--matrix",
                        file("A.csv", "row,column,value", "1,1,2", "2,2,3"))
                .succeeded();
        assertThat(Csv.distance(Csv.numbers(result.file("solution.csv"), "value", "index"), Map.of("1", 2.0, "2", 3.0)))
                .isLessThan(1e-8);
    }

    @Test
    void vectorsAreReadDenseAndSparse() {
        List<Row> rows = List.of(
                RowFactory.create(Vectors.dense(1, 2, 3)),
                RowFactory.create((Object) null),
                RowFactory.create(Vectors.sparse(3, new int[] {2}, new double[] {4})),
                RowFactory.create(Vectors.sparse(3, new int[] {}, new double[] {})));
        TestSpark.session()
                .createDataFrame(rows, new StructType().add("v", SQLDataTypes.VectorType()))
                .coalesce(1)
                .write()
                .parquet(work.resolve("vectors").toString());
        assertThat(read(work.resolve("vectors")))
                .containsExactly("v", "[1.0,2.0,3.0]", "", "(3,[2],[4.0])", "(3,[],[])");
    }

    @Test
    void errorsNameTheFileAndItsRow() throws IOException {
        Path path = parquet("edges", "required int32 src; optional int32 dst;", "{}", 300, (group, row) -> {
            group.add("src", row);
            if (row != 249) {
                group.add("dst", 0);
            }
        });
        run("rank --edges", path).refused("edges, row 250", "'dst' is empty");
        run("rank --edges", file("cut", Arrays.copyOf(Files.readAllBytes(path), 200)))
                .refused("cut", "cut short");
    }
}

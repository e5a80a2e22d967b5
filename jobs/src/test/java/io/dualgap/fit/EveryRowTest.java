package io.dualgap.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.dualgap.CommandTest;
import io.dualgap.Csv;
import io.dualgap.DirectRounds;
import io.dualgap.Result;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Examples that look like a sheet's margins, or are spelled in another way than when the model was fitted. */
@ExtendWith(DirectRounds.class)
class EveryRowTest extends CommandTest {
    private Result predict(String options, String fitted, String predicted) {
        Result model = run("fit", options, "--data", file("old.csv", fitted.split("/")))
                .succeeded();
        return run("predict --model", model.folder(), "--data", file("new.csv", predicted.split("/")))
                .succeeded();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "0,1,label/1,0,2/0,1,-3 | 0,1/1,0/0,1/1,1 | 2 -3 -1",
                "x,label/1,2 | x/3/1,5 | 6 3",
                "brand,label/Total,7/BP,2/Total,9 | brand,label/BP,0/Total,0 | 2 8",
                "g,label/-,7/u,2 | g,h/-,-/u,p/-,- | 7 2 7",
                "x,label/1,True/1,false | x,y/4,0 | 2",
                "day,label/2024-01-01,1/2024-01-02 10:00:00,9 | day/2024-01-02T10:00/2024-01-01 00:00:00.000 | 9 1",
                "t,label/2024-01-01 10:00+01:00,1/2024-13-01 10:00,9 | t/2024-01-01T09:00:00Z/2024-13-01 10:00 | 1 9"
            })
    void eachIsPredicted(String fitted, String predicted, String expected) {
        Result result = predict("--loss squared --no-intercept", fitted, predicted);

        assertThat(Csv.rows(result.file("predictions.csv")).stream()
                        .mapToDouble(row -> Double.parseDouble(row.get("prediction")))
                        .toArray())
                .containsExactly(
                        words(expected).mapToDouble(Double::parseDouble).toArray(), within(1e-9));
    }

    @ParameterizedTest
    @CsvSource({"False,True,false,true", "FALSE,true,0,1", "0,1,False,True"})
    void truthValuesAreTheSameLabelsInAnySpelling(String no, String yes, String otherNo, String otherYes) {
        Result result = predict(
                "--loss logistic --l2 0.1",
                "x,label/-1," + no + "/1," + yes,
                "x,label/-1," + otherNo + "/1," + otherYes);

        assertThat(result.text("summary.json")).containsPattern("\"accuracy\" ?: 1");
        assertThat(result.err()).isEmpty();
    }

    @Test
    void aQuotedEmptyCellAloneIsARow() {
        Path model = run("fit --loss squared --data", file("old.csv", "x,label", "1,2", "2,4"))
                .folder();

        run("predict --model", model, "--data", file("new.csv", "x", "1", "", "\"\"", "3"))
                .refused("line 4", "empty");
    }

    @Test
    void labelsThatTheModelLacksAreCounted() {
        assertThat(predict("--loss logistic --l2 0.1", "x,label/-1,no/1,yes", "x,label/-1,No/1,Yes/1,yes")
                        .err())
                .contains("in 2 rows", "'no', 'yes'");
    }
}

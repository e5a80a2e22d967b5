package io.dualgap.driver;

import io.dualgap.Format;
import io.dualgap.formats.output.Draft;
import io.dualgap.report.RunRecord;
import java.io.IOException;

/** A job that has solved its problem, and can write the result. */
public interface FinishedJob {
    /** Writes a job's files. */
    @FunctionalInterface
    interface Writing {
        void writeTo(Draft draft, Format format, RunRecord record) throws IOException;
    }

    static FinishedJob of(RunRecord run, Writing writing) {
        return new FinishedJob() {
            @Override
            public RunRecord record() {
                return run;
            }

            @Override
            public void writeTo(Draft draft, Format format, RunRecord record) throws IOException {
                writing.writeTo(draft, format, record);
            }
        };
    }

    RunRecord record();

    /** {@code record} is this job's, with what the command knows added. */
    void writeTo(Draft draft, Format format, RunRecord record) throws IOException;
}

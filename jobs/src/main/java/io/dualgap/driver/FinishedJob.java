package io.dualgap.driver;

import io.dualgap.Format;
import io.dualgap.formats.output.Draft;
import io.dualgap.report.RunRecord;
import java.io.IOException;

/** A job that has solved its problem, and can write the result. */
public record FinishedJob(RunRecord run, Output output) {
    /** Writes a job's files. */
    @FunctionalInterface
    public interface Output {
        /** {@code run} is the job's, with what the command knows added. */
        void writeTo(Draft draft, Format format, RunRecord run) throws IOException;
    }
}

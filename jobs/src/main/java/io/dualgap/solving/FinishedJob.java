package io.dualgap.solving;

import io.dualgap.Format;
import io.dualgap.io.Draft;
import io.dualgap.report.RunRecord;
import java.io.IOException;

/** A job that has solved its problem, and can write the result. */
public interface FinishedJob {
    RunRecord record();

    /** {@code record} is this job's, with what the command knows added. */
    void writeTo(Draft draft, Format format, RunRecord record) throws IOException;
}

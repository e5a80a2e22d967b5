package io.dualgap;

/** How a job writes its big table. */
public enum Format {
    /** One plain file. */
    CSV,
    /** A folder of Parquet files, written by the executors. */
    PARQUET,
    /** Not at all. */
    NONE
}

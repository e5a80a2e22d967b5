package io.dualgap.formats.output;

import io.dualgap.LocalDisk;
import io.dualgap.TestSpark;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.commons.io.output.ProxyOutputStream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsAction;
import org.apache.hadoop.fs.permission.FsPermission;

/** The local disk under the scheme {@code small}, with only so many bytes free. */
public final class SmallDisk extends LocalDisk {
    static final long READ_ONLY = Long.MIN_VALUE;

    private static final AtomicLong FREE = new AtomicLong();
    private static final AtomicInteger RENAMES = new AtomicInteger();

    /** Returns the prefix that puts a local path on this disk. */
    static String mount(long free) {
        TestSpark.session().sparkContext().hadoopConfiguration().set("fs.small.impl", SmallDisk.class.getName());
        FREE.set(free);
        RENAMES.set(-1);
        return "small:";
    }

    static void failRenameAfter(int renames) {
        RENAMES.set(renames);
    }

    @Override
    public URI getUri() {
        return URI.create("small:///");
    }

    @Override
    public void access(Path path, FsAction mode) throws IOException {
        if (FREE.get() == READ_ONLY) {
            throw new IOException("Permission denied");
        }
    }

    @Override
    public boolean rename(Path from, Path to) throws IOException {
        return RENAMES.getAndDecrement() != 0 && super.rename(from, to);
    }

    @Override
    protected OutputStream createOutputStreamWithMode(Path path, boolean append, FsPermission permission)
            throws IOException {
        return new ProxyOutputStream(super.createOutputStreamWithMode(path, append, permission)) {
            @Override
            protected void beforeWrite(int bytes) throws IOException {
                if (FREE.addAndGet(-bytes) < 0) {
                    throw new IOException("No space left on device");
                }
            }
        };
    }
}

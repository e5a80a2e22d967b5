package io.dualgap.partitioning;

import java.io.IOException;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;

/**
 * Hadoop's local file system, which without its native library starts a {@code chmod} process for every file and folder
 * that it makes. This one leaves them as the user's umask made them. conf/local.conf names it.
 */
public final class LocalFiles extends LocalFileSystem {
    public LocalFiles() {
        super(new Raw());
    }

    private static final class Raw extends RawLocalFileSystem {
        @Override
        public void setPermission(Path path, FsPermission permission) throws IOException {
            FsPermission mask = FsPermission.getUMask(getConf());
            boolean usual = permission.toShort()
                            == FsPermission.getFileDefault().applyUMask(mask).toShort()
                    || permission.toShort()
                            == FsPermission.getDirDefault().applyUMask(mask).toShort();
            if (!usual || mask.toShort() != FsPermission.DEFAULT_UMASK) {
                super.setPermission(path, permission);
            }
        }
    }
}

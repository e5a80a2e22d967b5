package io.dualgap.formats.parquet;

import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.column.page.PageReader;

/** A Parquet row group without its empty pages, which Arrow writes and the library's column reader fails on. */
record FilledPages(PageReadStore group) implements PageReadStore {
    @Override
    public PageReader getPageReader(ColumnDescriptor column) {
        return new OfColumn(group.getPageReader(column));
    }

    @Override
    public long getRowCount() {
        return group.getRowCount();
    }

    private record OfColumn(PageReader pages) implements PageReader {
        @Override
        public DictionaryPage readDictionaryPage() {
            return pages.readDictionaryPage();
        }

        @Override
        public long getTotalValueCount() {
            return pages.getTotalValueCount();
        }

        @Override
        public DataPage readPage() {
            DataPage page = pages.readPage();
            while (page.getValueCount() == 0) {
                page = pages.readPage();
            }
            return page;
        }
    }
}

/** CSV, TSV and their kin, as spreadsheets and people write them. */
@Internal
package io.dualgap.formats.delimited;

import io.dualgap.methods.Internal;

/** The sheets of an .xlsx file, handed on as delimited text. */
@Internal
package io.dualgap.formats.workbook;

import io.dualgap.methods.Internal;

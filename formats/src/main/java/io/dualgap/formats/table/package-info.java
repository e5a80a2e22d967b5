/** Tables of any origin: columns by name, and a cursor that knows each row's file and line. */
@Internal
package io.dualgap.formats.table;

import io.dualgap.methods.Internal;

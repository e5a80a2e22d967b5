# shellcheck shell=bash
# What the scripts share. The caller sets $home to the project's folder.

jar=${home:?}/jobs/target/dualgap.jar
classpath_file=$home/jobs/target/spark.classpath
java=${JAVA_HOME:+$JAVA_HOME/bin/}java

fail() {
  echo "dualgap: $2" >&2
  exit "$1"
}

# A folder's own time shows that a file in it was added, renamed or removed.
is_stale() {
  [[ -f $jar && -f $classpath_file ]] || return 0
  [[ -n $(find "$home/pom.xml" "$home/conf/log4j2.properties" \
    "$home"/{methods,partitioning,jobs}/{pom.xml,src/main} -newer "$jar" -print -quit) ]]
}

build_if_stale() {
  command -v "$java" >/dev/null || fail 1 "no Java found; install a JDK, version 17 or 21"
  is_stale || return 0
  command -v mvn >/dev/null || fail 1 "the first run builds dualgap, which needs Maven (mvn)"
  (
    # Launchers that start together wait for one build. The link names the process that holds the lock.
    lock=$home/.build-lock
    until ln -s "$$" "$lock" 2>/dev/null; do
      [[ -w $home ]] || fail 1 "dualgap needs building, and $home is not writable"
      holder=$(readlink "$lock") && ! kill -0 "$holder" 2>/dev/null && rm -f "$lock"
      sleep 1
    done
    trap 'rm -f "$lock"' EXIT
    is_stale || exit 0
    echo "dualgap: building; the first time, Maven also downloads Spark" >&2
    cd "$home" || exit 1
    log=$(mvn -B -q -Dquick -Dmaven.test.skip -pl jobs -am package 2>&1 </dev/null) ||
      fail 1 "the build failed:"$'\n'"$log"
    touch "$jar"
  )
}

# Hadoop finds its file systems' settings on the class path.
spark_classpath() {
  echo "${HADOOP_CONF_DIR:+$HADOOP_CONF_DIR:}$(<"$classpath_file")"
}

# Half of the machine's memory, or of the container's if that is less.
half_of_memory() {
  local bytes limit
  bytes=$(($(getconf _PHYS_PAGES) * $(getconf PAGE_SIZE)))
  for limit in /sys/fs/cgroup/memory.max /sys/fs/cgroup/memory/memory.limit_in_bytes; do
    if [[ -r $limit && $(<"$limit") =~ ^[0-9]+$ ]] && ((BASH_REMATCH[0] < bytes)); then
      bytes=${BASH_REMATCH[0]}
    fi
  done
  echo "$((bytes / 2 / 1024 / 1024))m"
}

file_uri() {
  local path=${1//%/%25}
  path=${path// /%20}
  echo "file://${path//#/%23}"
}

# shellcheck shell=bash
# What the scripts share. The caller sets $home to the project's folder.

jar=${home:?}/jobs/target/dualgap.jar
case ${DUALGAP_SPARK:-3} in
  3) classpath_file=$home/jobs/target/spark.classpath scala=2.12 ;;
  4) classpath_file=$home/jobs/target/spark4.classpath scala=2.13 ;;
  *) echo "dualgap: DUALGAP_SPARK is 3 or 4" >&2; exit 2 ;;
esac
archive=$home/jobs/target/dualgap.jsa
java=${JAVA_HOME:+$JAVA_HOME/bin/}java
java_options=("@$home/conf/jvm.options" -XX:+UseParallelGC -XX:NewRatio=4 -XX:InitialRAMPercentage=4
  "-Xlog:cds*=off" "-Dlog4j2.configurationFile=$home/conf/log4j2.properties")

# Sweeps jump about in large arrays, and huge pages save them a fifth of their time.
if grep -qs '\[madvise\]' /sys/kernel/mm/transparent_hugepage/enabled; then
  java_options+=(-XX:+UseTransparentHugePages)
fi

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

maven() {
  local log
  log=$(mvn -B -q "$@" 2>&1 </dev/null) || fail 1 "the build failed:"$'\n'"$log"
}

build_if_stale() {
  command -v "$java" >/dev/null || fail 1 "no Java found; install JDK 17"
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
    if [[ $scala == 2.13 ]]; then
      maven -f conf/spark4/pom.xml "-Dmdep.outputFile=$classpath_file" \
        org.apache.maven.plugins:maven-dependency-plugin:3.8.1:build-classpath
      is_stale || exit 0
    fi
    maven -Dquick -Dmaven.test.skip -pl jobs -am package
    touch "$jar"
  )
}

# Class-data sharing cuts the start-up by a third. Java ignores an archive that does not suit it, so a failure costs only time.
archive_classes_if_stale() {
  [[ $jar -nt $archive.tried && -w ${archive%/*} ]] || return 0
  touch "$archive.tried"
  local scratch
  scratch=$(mktemp -d)
  if SPARK_LOCAL_IP=127.0.0.1 "$java" -Xmx1g "${java_options[@]}" "-XX:ArchiveClassesAtExit=$archive.$$" \
    -cp "$jar:$(<"$classpath_file")" org.apache.spark.deploy.SparkSubmit --master "local[2]" \
    --properties-file "$home/conf/local.conf" "$(file_uri "$jar")" warm-up --out "$scratch" &>/dev/null </dev/null; then
    mv -f "$archive.$$" "$archive" 2>/dev/null || true
  fi
  rm -rf "$scratch" "$archive.$$"
}

# Hadoop finds its file systems' settings on the class path.
spark_classpath() {
  echo "$jar:$(<"$classpath_file")${HADOOP_CONF_DIR:+:$HADOOP_CONF_DIR}"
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

package io.dualgap.formats.time;

import io.dualgap.InputException;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.text.ClockChange;
import io.dualgap.text.Ids;
import io.dualgap.text.Quoted;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Holds a table's local times against the changes of the clocks: those of its zone, or with none those of every zone.
 */
public record DaylightSaving(Ids given, Chronology chronology, String source) {
    /** Routers that are polled in one round are stamped less far apart than this, in any order. */
    private static final double LEAST_STEP_BACK = 600;

    private static final double DAY = 86_400;

    /** The timeline, with what the times leave in doubt. Refuses a time that the zone's clocks skipped. */
    Timeline checked(Optional<ZoneId> zone) {
        Timeline timeline = chronology.timeline();
        int[] local = Vectors.where(
                given.size(), time -> !Double.isNaN(chronology.secondsOf(time)) && Instants.isLocal(given.name(time)));
        if (local.length == 0) {
            return timeline;
        }
        if (zone.isPresent()) {
            Arrays.stream(local).forEach(time -> requireExists(time, zone.get()));
            return timeline;
        }
        double[] inOrder = Vectors.at(local, chronology::secondsOf);
        List<ClockChange> changes = transitions(timeline.seconds()[0], timeline.seconds()[timeline.slots() - 1])
                .flatMap(transition -> change(transition, inOrder))
                .distinct()
                .toList();
        return timeline.with(
                changes.stream()
                        .filter(change -> change.runsBack() || leavesOnlyGap(change))
                        .map(ClockChange::message)
                        .distinct()
                        .limit(1)
                        .toList(),
                changes);
    }

    /** +1 if the instants, in order of appearance, mostly rise, and −1 if the newest come first. */
    public static int direction(double[] instants) {
        return IntStream.range(1, instants.length)
                                .mapToDouble(k -> Math.signum(instants[k] - instants[k - 1]))
                                .sum()
                        < 0
                ? -1
                : 1;
    }

    private void requireExists(int time, ZoneId zone) {
        double instant = chronology.secondsOf(time);
        double shown = instant
                + zone.getRules()
                        .getOffset(Instant.ofEpochSecond((long) instant))
                        .getTotalSeconds();
        String text = given.name(time);
        if (Math.abs(shown - Instants.parse(text, true)) < 1 || Math.abs(shown - Instants.parse(text, false)) < 1) {
            return;
        }
        throw new InputException(source + ": there was no " + Quoted.text(text) + " in " + zone
                + ", whose clocks skipped it for daylight saving; check --zone");
    }

    private static Stream<ZoneOffsetTransition> transitions(double first, double last) {
        return ZoneId.getAvailableZoneIds().stream()
                .map(name -> ZoneId.of(name).getRules())
                .flatMap(rules -> Stream.iterate(
                        rules.nextTransition(Instant.ofEpochSecond((long) (first - DAY))),
                        next -> next != null && next.toEpochSecond() < last + DAY,
                        next -> rules.nextTransition(next.getInstant())))
                .distinct()
                .sorted(Comparator.comparing(ZoneOffsetTransition::getDateTimeBefore)
                        .thenComparing(ZoneOffsetTransition::getDuration));
    }

    /** Nothing if the times rule it out: they lie wholly to one side, or some fall in an hour that it skips. */
    private Stream<ClockChange> change(ZoneOffsetTransition transition, double[] inOrder) {
        double before = (double) transition.getDateTimeBefore().toEpochSecond(ZoneOffset.UTC);
        double after = (double) transition.getDateTimeAfter().toEpochSecond(ZoneOffset.UTC);
        double from = Math.min(before, after);
        double to = Math.max(before, after);
        int first = firstSlotFrom(from);
        int end = firstSlotFrom(to);
        Timeline timeline = chronology.timeline();
        if (end == 0 || first == timeline.slots() || (transition.isGap() && first < end)) {
            return Stream.empty();
        }
        int direction = direction(inOrder);
        boolean runsBack = IntStream.range(1, inOrder.length)
                .anyMatch(k -> Math.min(inOrder[k - 1], inOrder[k]) >= from
                        && Math.max(inOrder[k - 1], inOrder[k]) < to
                        && direction * (inOrder[k - 1] - inOrder[k]) >= LEAST_STEP_BACK);
        String message =
                source + ": the clocks seem to go " + (transition.isGap() ? "forward" : "back") + " for daylight saving"
                        + timeline.at(first) + "; give --zone, such as Europe/Berlin, or --zone UTC if they did not";
        return Stream.of(new ClockChange(from, to, before - after, runsBack, message));
    }

    /** Whether the times jump over a skipped hour, and would be about evenly spaced without it. */
    private boolean leavesOnlyGap(ClockChange change) {
        double[] seconds = chronology.timeline().seconds();
        int next = firstSlotFrom(change.to());
        if (change.shift() > 0) {
            return false;
        }
        double gap = seconds[next] - seconds[next - 1];
        double usual = IntStream.range(Math.max(1, next - 3), Math.min(seconds.length, next + 4))
                .filter(slot -> slot != next)
                .mapToDouble(slot -> seconds[slot] - seconds[slot - 1])
                .max()
                .orElse(0);
        return gap + change.shift() / 2 > usual && gap + change.shift() < Math.max(2 * usual, -change.shift());
    }

    private int firstSlotFrom(double instant) {
        int found = Arrays.binarySearch(chronology.timeline().seconds(), instant);
        return found >= 0 ? found : -found - 1;
    }
}

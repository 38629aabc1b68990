package dev.meshcert.mle.steps;

import dev.meshcert.bench.Mark;
import dev.meshcert.bench.Undecided;
import dev.meshcert.bench.Unmet;
import dev.meshcert.device.RefusedException;
import dev.meshcert.device.UnsupportedException;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.wire.Command;
import io.cucumber.datatable.DataTable;
import io.cucumber.java.en.Then;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Tables in which each row is a neighbour of its own, with what it does and the states that the device must then
 * advertise for it. Each row is played alone on a fresh device. Where an Advertisement is slow to come, rows first share
 * one, as far as the device has room, and are played alone only if one of them then goes wrong.
 */
public final class StateTableSteps {
    private static final int UNDECLARED_ROOM = 4;

    /** With more, a device may need several Advertisements to list them all. */
    private static final int MOST_AT_ONCE = 16;

    private static final Pattern FLAG = Pattern.compile("([IO])=([01])");
    private static final Pattern IDR = Pattern.compile("IDR (\\d+) to (\\d+)");

    /** @param premise the same row without its last message, which must show the state too; empty if there is none */
    private record Row(List<String> deeds, String state, boolean isTwin, List<String> premise) {
        int size() {
            return deeds.stream().anyMatch(deed -> deed.startsWith("another")) ? 2 : 1;
        }

        int longWaitAt() {
            return Math.max(
                    deeds.indexOf(NeighbourActions.STAYS_SILENT), deeds.indexOf(NeighbourActions.KEEPS_SPEAKING));
        }

        @Override
        public String toString() {
            return "a neighbour that " + String.join("; ", deeds);
        }
    }

    private final Peers peers;
    private final Exchanges exchanges;
    private final KeepAlive keepAlive;
    private final LinkReports reports;
    private final NeighbourActions deeds;
    private boolean used;

    public StateTableSteps(Peers peers, Exchanges exchanges, KeepAlive keepAlive, LinkReports reports) {
        this.peers = peers;
        this.exchanges = exchanges;
        this.keepAlive = keepAlive;
        this.reports = reports;
        deeds = new NeighbourActions(peers, exchanges, keepAlive);
    }

    /** The columns are "a neighbour that" and "gets". "With" names a capability, and a row that "is the twin" cannot fail. */
    @Then("the device advertises these states:")
    public void advertisesStates(DataTable table) {
        judge(applicable(table)
                .map(row -> new Row(
                        NeighbourActions.listIn(cell(row, "a neighbour that")),
                        cell(row, "gets"),
                        !cell(row, "is the twin").isEmpty(),
                        List.of()))
                .toList());
    }

    /** The column "then" holds the message. "Its twin gets" is the state after the same message without the flaw. */
    @Then("a message with {} leaves these states:")
    public void leavesStates(String flaw, DataTable table) {
        List<Row> rows = new ArrayList<>();
        applicable(table).forEach(row -> {
            List<String> before = NeighbourActions.listIn(cell(row, "a neighbour that"));
            List<String> then = NeighbourActions.listIn(cell(row, "then"));
            String message = then.get(0);
            List<String> after = then.subList(1, then.size());
            String flawed = message + (message.contains(" with ") ? " and " : " with ") + flaw;
            rows.add(new Row(
                    joined(before, List.of(flawed), after),
                    cell(row, "gets"),
                    false,
                    joined(
                            before,
                            List.of(),
                            after.stream()
                                    .filter(deed -> deed.startsWith("is silent"))
                                    .toList())));
            if (!cell(row, "its twin gets").isEmpty()) {
                rows.add(new Row(
                        joined(before, List.of(message.replace(" to each address", "")), after),
                        cell(row, "its twin gets"),
                        true,
                        List.of()));
            }
        });
        judge(rows);
    }

    private static List<String> joined(List<String> first, List<String> second, List<String> third) {
        return Stream.of(first, second, third).flatMap(List::stream).toList();
    }

    private static String cell(Map<String, String> row, String column) {
        return Objects.requireNonNullElse(row.get(column), "");
    }

    private Stream<Map<String, String>> applicable(DataTable table) {
        return table.entries().stream()
                .filter(row ->
                        cell(row, "with").isEmpty() || peers.session().profile().has(cell(row, "with")));
    }

    /** A row that cannot be judged hides no other row's failure. */
    private void judge(List<Row> rows) {
        RuntimeException unjudged = null;
        Undecided skipped = Undecided.notApplicable("the device lacks what each row needs");
        boolean shown = false;
        for (List<Row> batch : batches(rows)) {
            if (batch.size() > 1 && holdTogether(batch)) {
                shown = true;
                continue;
            }
            for (Row row : batch) {
                try {
                    judgeAlone(row);
                    shown |= !row.isTwin();
                } catch (Undecided e) {
                    if (e.applies()) {
                        unjudged = Undecided.inconclusive(row + ": " + e.reason());
                    } else {
                        skipped = e;
                    }
                } catch (UnsupportedException e) {
                    unjudged = unjudged == null ? e : unjudged;
                }
            }
        }
        if (unjudged != null || !shown) {
            throw unjudged != null ? unjudged : skipped;
        }
    }

    private List<List<Row>> batches(List<Row> rows) {
        long declared = peers.session().profile().claims().values().number(Names.MAX_LINKS, UNDECLARED_ROOM);
        long room = peers.advertisesSeldom() ? Math.min(MOST_AT_ONCE, declared) : 0;
        List<List<Row>> batches = new ArrayList<>();
        long taken = room;
        for (Row row : rows) {
            taken += row.size();
            if (taken > room) {
                batches.add(new ArrayList<>());
                taken = row.size();
            }
            batches.get(batches.size() - 1).add(row);
        }
        return batches;
    }

    private boolean holdTogether(List<Row> batch) {
        try {
            play(batch);
            return true;
        } catch (Unmet | Undecided | UnsupportedException | RefusedException e) {
            return false;
        }
    }

    private void judgeAlone(Row row) {
        try {
            play(List.of(row));
        } catch (Unmet e) {
            if (row.isTwin()) {
                throw Undecided.inconclusive("the twin failed: " + e.getMessage());
            }
            if (!row.premise().isEmpty()) {
                judgeAlone(new Row(row.premise(), row.state(), true, List.of()));
            }
            throw new Unmet(e.expected() + ", " + row, e.got(), e.offending());
        }
    }

    /** @throws Unmet only for a wrong state */
    private void play(List<Row> batch) {
        if (used) {
            peers.startAfresh();
        }
        used = true;
        List<Peer> players = batch.stream().map(row -> peers.newPeer()).toList();
        try {
            playDeeds(batch, players);
        } catch (Unmet e) {
            throw Undecided.inconclusive("the set-up failed: " + e.getMessage());
        }
        Mark mark = peers.mark();
        long settled = Math.max(peers.settledAt(), mark.time());
        for (int i = 0; i < batch.size(); i++) {
            Peer peer = players.get(i);
            String state = batch.get(i).state();
            Optional<LinkReports.Report> report = reports.since(peer, mark, settled);
            // A device need list only the neighbours whose link quality it has measured.
            if (state.contains("=1")
                    && peer.keepsInTouch()
                    && report.flatMap(LinkReports.Report::entry).isEmpty()
                    && peer.last(Command.ADVERTISEMENT).isEmpty()) {
                exchanges.sendAside(peer, Command.ADVERTISEMENT, "");
                report = reports.next(peer);
            }
            boolean meantSilence = batch.get(i).deeds().stream().anyMatch(deed -> deed.contains("silent"));
            expect(state, peer, report, meantSilence && peer.lastTimeout() > 1000);
            if (!meantSilence) {
                // A link that timed out while the suite stalled has its flags cleared as well.
                reports.requireUnbrokenContact(peer);
            }
        }
    }

    private void playDeeds(List<Row> batch, List<Peer> players) {
        for (int i = 0; i < batch.size(); i++) {
            Row row = batch.get(i);
            Peer peer = players.get(i);
            row.deeds()
                    .subList(0, row.longWaitAt() < 0 ? row.deeds().size() : row.longWaitAt())
                    .forEach(deed -> deeds.play(peer, deed));
            peer.setSilent(row.deeds().contains(NeighbourActions.STAYS_SILENT));
        }
        if (batch.stream().anyMatch(row -> row.longWaitAt() >= 0)) {
            // The draft does not say how soon after a Timeout a link ends, so a short one may pass twice as well.
            keepAlive.waitFor(peers.session().profile().timer(Names.LINK_TIMEOUT)
                    + 2000L * MessageClauses.SHORT_TIMEOUT_SECONDS
                    + peers.responseTime()
                    + peers.session().tolerance());
        }
        for (int i = 0; i < batch.size(); i++) {
            Row row = batch.get(i);
            Peer peer = players.get(i);
            if (row.longWaitAt() >= 0) {
                row.deeds().subList(row.longWaitAt() + 1, row.deeds().size()).forEach(deed -> deeds.play(peer, deed));
            }
        }
    }

    private void expect(String state, Peer peer, Optional<LinkReports.Report> report, boolean underTimeout) {
        Matcher idr = IDR.matcher(state);
        if (idr.matches()) {
            reports.expectIdr(Integer.parseInt(idr.group(1)), Integer.parseInt(idr.group(2)), peer, report);
            return;
        }
        boolean linked = report.filter(LinkReports.Report::incoming).isPresent();
        if (state.endsWith(" while linked") && !linked) {
            throw Undecided.notApplicable("the device has ended the link");
        }
        if (state.endsWith(" if accepted")
                && peers.heard.all().stream()
                        .anyMatch(heard -> heard.isFor(peer) && heard.message().is(Command.LINK_REJECT))) {
            throw Undecided.notApplicable("the device has rejected the request");
        }
        if (underTimeout && state.contains("I=1")) {
            // A report may come only after the neighbour's own Timeout has run out too.
            if (report.filter(given ->
                            given.heard().time() < peer.lastSpoke() + peer.lastTimeout() - peers.responseTime())
                    .isEmpty()) {
                throw Undecided.notApplicable("no Advertisement told of the neighbour within its Timeout");
            }
            if (!linked
                    && reports.duringSilenceOf(peer).noneMatch(LinkReports.Report::incoming)
                    && peers.heard.all().stream()
                            .anyMatch(heard ->
                                    heard.isFor(peer) && heard.message().is(Command.LINK_REQUEST))) {
                throw Undecided.notApplicable("the device may end a link when it asks for it anew");
            }
            if (!linked) {
                throw new Unmet(
                        "I=1 for " + peer.name() + " until its Timeout has passed",
                        report.orElseThrow().toString(),
                        report.orElseThrow().heard().output());
            }
            return;
        }
        Matcher flags = FLAG.matcher(state);
        if (!flags.find()) {
            throw new IllegalArgumentException("'" + state + "' is no state");
        }
        do {
            reports.expectFlag(flags.group(1), flags.group(2).equals("1"), peer, report);
        } while (flags.find());
    }
}

package dev.meshcert.mle.walk;

import static dev.meshcert.mle.walk.MessagePhrases.with;

import dev.meshcert.bench.Session;
import dev.meshcert.device.Controls;
import dev.meshcert.mle.steps.Peers;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.protocol.Dice;
import dev.meshcert.walk.MoveMix;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** A few neighbours make, report and end links in every way, while the device's Advertisements show its states. */
public final class LinkStateMoves extends EpisodeMoves {
    private int count;

    public LinkStateMoves(Session session, Peers peers) {
        super(session, peers);
    }

    @Override
    public int length(Dice dice) {
        return (int) dice.logUniform(40, 250);
    }

    @Override
    void plan(MoveMix<Supplier<List<String>>> kinds) {
        count = playable(Math.min(room(), 2 + dice().below(5)));
        overlap(dice().oneIn(3) ? 2 : 1);
        kinds.always(8, this::reports)
                .always(3, this::look)
                .add(
                        4,
                        () -> all(
                                handshake(
                                        peer(),
                                        phrases().destination(Command.LINK_REQUEST)
                                                + with(phrases().requestExtra()),
                                        ""),
                                perhapsLook()))
                .add(2, () -> all(List.of(sends(peer(), Command.LINK_REQUEST, "")), look()))
                .add(5, this::ownRequest)
                .add(2, this::groupRequest)
                .add(2, this::overlappingRequests)
                .add(4, this::wrongResponse)
                .add(2, () -> all(List.of(sends(peer(), Command.LINK_REJECT, "")), perhapsLook()))
                .add(2, this::strangerClaims)
                .add(1, this::listInLinkMessage)
                .add(1, this::reorderedRequests)
                .add(
                        1,
                        () -> List.of(sends(
                                peer(),
                                Command.LINK_REQUEST,
                                with("command type "
                                        + (dice().oneIn(2) ? 8 << dice().below(5) : 7 + dice().below(249))))))
                .add(1, () -> waitUpTo(3000));
        if (profile.can(Controls.CONFIGURE)) {
            kinds.add(1, () -> List.of(quoted(peer()) + " sends data that the link layer has secured"))
                    .add(1, () -> List.of(sends(peer(), Command.LINK_REQUEST, with("a global source address"))));
        }
    }

    private int peer() {
        return dice().below(count);
    }

    private List<String> perhapsLook() {
        return dice().oneIn(2) ? look() : List.of();
    }

    /** Every neighbour sends a list, so that one Advertisement of the device's shows the effect of them all. */
    private List<String> reports() {
        List<String> moves = new ArrayList<>();
        for (int peer = 0; peer < count; peer++) {
            if (!dice().oneIn(5)) {
                moves.addAll(linkUnlessLinked(peer));
            }
            String list =
                    dice().oneIn(4) ? phrases().listOmitting(false) : phrases().listSetting(dice().oneIn(2));
            String quality = dice().oneIn(8)
                    ? dice().pick(List.of("P=0", "an IDR of 255", "an IDR of " + (32 + dice().below(224))))
                    : "";
            moves.add(sends(
                    peer, Command.ADVERTISEMENT, phrases().destination(Command.ADVERTISEMENT) + with(list, quality)));
        }
        return all(moves, look());
    }

    private List<String> answer(int peer, String clauses) {
        Command command = dice().pick(List.of(
                Command.LINK_ACCEPT, Command.LINK_ACCEPT, Command.LINK_ACCEPT_AND_REQUEST, Command.LINK_REJECT));
        String extra = command == Command.LINK_ACCEPT_AND_REQUEST && dice().oneIn(3)
                ? "a Challenge of " + (1 + dice().below(48)) + " bytes"
                : "";
        return List.of(sends(peer, command, with(clauses, extra)));
    }

    private List<String> clearTransmitState(int peer) {
        return List.of(sends(peer, Command.ADVERTISEMENT, with("I=0 O=0")));
    }

    private List<String> ownRequest() {
        int peer = peer();
        return all(
                clearTransmitState(peer),
                challenge(peer),
                dice().oneIn(4) ? waitUpTo(3000) : List.of(),
                dice().oneIn(6) ? List.of() : answer(peer, ""),
                look());
    }

    private List<String> groupRequest() {
        int first = peer();
        String response = "the Response to the multicast";
        return all(clearTransmitState(first), askGroup(), answer(first, response), answer(peer(), response), look());
    }

    private List<String> overlappingRequests() {
        int first = peer();
        boolean toGroup = dice().oneIn(2);
        return all(
                linkUnlessLinked(first),
                clearTransmitState(first),
                toGroup ? askGroup() : challenge(first),
                challenge(toGroup && dice().oneIn(2) ? first : (first + 1) % count),
                List.of(sends(first, Command.LINK_ACCEPT, with(toGroup ? "the Response to the multicast" : ""))),
                List.of(acceptsIfChallenged((first + 1) % count, "")),
                look());
    }

    private List<String> wrongResponse() {
        int peer = peer();
        Command command = dice().oneIn(3) ? Command.LINK_ACCEPT_AND_REQUEST : Command.LINK_ACCEPT;
        return all(
                clearTransmitState(peer),
                dice().oneIn(4) ? List.of() : dice().oneIn(5) ? askGroup() : challenge(peer),
                look(),
                List.of(sends(peer, command, with(phrases().wrongResponse()))),
                look());
    }

    /** One that has never asked for a link, if the device has room to know it. */
    private List<String> strangerClaims() {
        int stranger = count < room() ? count : peer();
        boolean data = profile.can(Controls.CONFIGURE) && dice().oneIn(3);
        String claim = data
                ? quoted(stranger) + " sends data that the link layer has secured"
                : sends(
                        stranger,
                        Command.ADVERTISEMENT,
                        phrases().destination(Command.ADVERTISEMENT)
                                + with(phrases().listNaming(dice().oneIn(2), true)));
        // One missing reaction proves nothing.
        List<String> awaited = List.of(claim, pause(answerWindow() + 2500));
        return dice().oneIn(2) ? all(List.of(pause(answerWindow())), awaited, awaited) : all(List.of(claim), look());
    }

    /** One request that is ignored proves nothing, so there are two. */
    private List<String> reorderedRequests() {
        List<String> once =
                handshake(peer(), with(dice().oneIn(3) ? "a second Source Address" : "its TLVs in reverse order"), "");
        return all(once, once);
    }

    private List<String> listInLinkMessage() {
        Command command = dice().pick(List.of(Command.LINK_REQUEST, Command.LINK_REJECT));
        return List.of(sends(peer(), command, with(phrases().listNaming(dice().oneIn(2), dice().oneIn(2)))));
    }
}

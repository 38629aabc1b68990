package dev.meshcert.mle.faults;

import static dev.meshcert.mle.faults.Edits.ANY;
import static dev.meshcert.mle.faults.Edits.is;
import static dev.meshcert.mle.faults.Tamper.claims;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Claims;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Firmware;
import dev.meshcert.device.ForwardingPlatform;
import dev.meshcert.device.ForwardingStack;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Platform;
import dev.meshcert.device.Stack;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.stack.Inbox;
import dev.meshcert.mle.stack.Node;
import dev.meshcert.mle.stack.OutgoingCounter;
import dev.meshcert.mle.stack.Parts;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.FrameCounter;
import dev.meshcert.mle.wire.LinkQuality;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.protocol.Variant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Nodes that take the other side of each choice that the draft leaves open, and two known departures. */
public final class MleVariants {
    private static final long SLOW_STARTUP = 15_000;
    private static final long SLOW_RESPONSE = 400;
    private static final long REQUEST_GAP = 500;

    private MleVariants() {}

    public static List<Variant> all() {
        return Stream.concat(choices(), PolicyVariants.all()).toList();
    }

    private static Stream<Variant> choices() {
        return Stream.of(
                lawful(
                        "trusting",
                        "answers with a plain Link Accept",
                        claims(declared -> declared.withCapability(Names.CHALLENGE_BACK, false))),
                lawful("full", "rejects every request", claims(declared -> declared.withValue(Names.MAX_LINKS, 0))),
                lawful("one-link", "has room for one link", claims(declared -> declared.withValue(Names.MAX_LINKS, 1))),
                lawful(
                        "minimal",
                        "declares no capability, and neither advertises nor retransmits",
                        claims(declared ->
                                new Claims(Fields.NONE, declared.timers(), declared.values(), declared.settings()))),
                lawful(
                        "slow",
                        "is slow to answer, and has long timers",
                        Replacements.responseDelay(request -> !request.isMulticast(), delay -> SLOW_RESPONSE)
                                .declaring(MleVariants::slowTimers)),
                lawful("late-starter", "takes 15 s to come up", lateStart()),
                lawful(
                        "talkative",
                        "asks every neighbour for a link, and sends other protocols' traffic",
                        Tamper.around((node, boot) -> new TalkativeStack(node, boot.apply(node.platform())))),
                lawful(
                        "verbose",
                        "adds a Timeout and an unassigned TLV to its link messages",
                        Tamper.outgoingMessage(
                                message -> message.isOneHop(),
                                message -> message.with(Tlv.ofNumber(Tlv.TIMEOUT, 4, 240))
                                        .with(new Tlv(77, Bytes.zeros(9))))),
                lawful(
                        "bare-rejects",
                        "sends Link Reject with no TLVs, and rejects every request",
                        Tamper.outgoingMessage(is(Command.LINK_REJECT), message -> message.without(Tlv.RESPONSE))
                                .declaring(declared -> declared.withValue(Names.MAX_LINKS, 0))),
                lawful("silent-when-full", "ignores a request for which it has no room", silentWhenFull()),
                lawful(
                        "end-device",
                        "has room for one link, and ignores other requests",
                        silentWhenFull().declaring(declared -> declared.withValue(Names.MAX_LINKS, 1))),
                lawful("responder", "never asks for a link", responder()),
                lawful(
                        "challenges-once",
                        "cannot be told to ask for a link, and sends each Link Accept and Request once",
                        withoutRequestAction(Replacements.retransmissions(0)).hiding(Names.SENDS_LINK_REQUESTS)),
                lawful(
                        "hasty",
                        "has made all its retransmissions before its response time is up",
                        claims(declared -> declared.withTimer(Names.URT, 200).withTimer(Names.RESPONSE, 1000))),
                lawful(
                        "queued",
                        "takes 40 ms to send each frame",
                        Tamper.around((node, boot) -> SendQueue.around(node, 40, boot))
                                .declaring(declared -> declared.withTimer(Names.RESPONSE, 1000))),
                lawful(
                        "paced-answers",
                        "sends one Update for each parameter, 10 ms apart",
                        Tamper.around((node, boot) -> SendQueue.around(
                                node,
                                10,
                                board -> SplitAnswers.boot(new Node(
                                        board,
                                        node.timers(),
                                        node.claims(),
                                        node.network(),
                                        node.address(),
                                        node.key()))))),
                lawful(
                        "members-only",
                        "gives its parameters only to a neighbour that has asked for a link",
                        answeringMembersOnly()),
                lawful(
                        "permit-joining-only",
                        "has no network parameter but Permit Joining",
                        claims(declared -> declared.withValue(Names.PARAMETERS, "2"))),
                lawful("rate-limited", "takes one request in half a second", rateLimited()),
                lawful(
                        "quick-to-drop",
                        "drops a silent neighbour sooner than it advertises",
                        claims(declared ->
                                declared.withTimer(Names.ADVERTISEMENT, 60_000).withTimer(Names.LINK_TIMEOUT, 30_000))),
                lawful(
                        "forgets-on-reject",
                        "drops a neighbour's counter with its link, on a Link Reject",
                        forgettingOnReject()),
                lawful(
                        "forgets-in-silence",
                        "drops a silent neighbour's counter, sooner than two retransmissions take",
                        forgettingInSilence()
                                .declaring(declared ->
                                        declared.withTimer(Names.URT, 8000).withTimer(Names.LINK_TIMEOUT, 8000))),
                lawful(
                        "forgets-soon",
                        "drops a neighbour's counter after 2.5 s of silence",
                        forgettingInSilence().declaring(declared -> declared.withTimer(Names.LINK_TIMEOUT, 2500))),
                lawful(
                        "split-answers",
                        "sends one Update for each parameter",
                        Tamper.around((node, boot) -> SplitAnswers.boot(node))),
                lawful(
                        "multicasts-once",
                        "retransmits its unicast requests only",
                        Replacements.multicastTimeout(nominal -> Integer.MAX_VALUE)),
                lawful(
                        "short-addresses",
                        "lists its neighbours by their short addresses",
                        Tamper.around(ShortAddressStack::wrap)),
                lawful(
                        "picky",
                        "wants 4-byte Challenges, and ignores others",
                        Tamper.ignoring(datagram -> datagram.message()
                                        .find(Tlv.CHALLENGE)
                                        .filter(challenge -> challenge.length() != 4)
                                        .isPresent())
                                .declaring(declared -> declared.withValue(Names.CHALLENGE_LENGTH, 4))),
                lawful(
                        "three-sends",
                        "reads MRC as the number of transmissions in all",
                        Replacements.retransmissions(2)),
                lawful(
                        "brisk",
                        "answers a multicast within a third of a second",
                        Replacements.responseDelay(request -> true, delay -> delay / 3)),
                lawful(
                        "partial-lists",
                        "never calls its list complete, and advertises to routers",
                        Tamper.outgoing(
                                is(Command.ADVERTISEMENT),
                                datagram -> (datagram.isMulticast() ? datagram.to(Ipv6Address.ALL_ROUTERS) : datagram)
                                        .with(Edits.list(quality -> new LinkQuality(
                                                        false, quality.addressSize(), quality.entries()))
                                                .apply(datagram.message())))),
                lawful(
                        "local-updates",
                        "announces parameters to ff02::1",
                        Tamper.outgoing(
                                ANY,
                                datagram -> datagram.staysOnLink() ? datagram : datagram.to(Ipv6Address.ALL_NODES))),
                lawful(
                        "strict-hop-limit",
                        "drops site-local Updates that have crossed a router",
                        Tamper.ignoring(datagram -> datagram.envelope().hopLimit() != 255)),
                lawful("old-counter", "starts with a high frame counter", Replacements.counter(node -> {
                    OutgoingCounter counter =
                            new OutgoingCounter(node.platform().storage());
                    counter.advanceTo(new FrameCounter(3_000_000_000L));
                    return counter;
                })),
                lawful("level-7", "uses a 16-byte MIC and key id mode 3", security(7, "010203040506070809")),
                lawful("level-2", "authenticates without encrypting, in key id mode 0", security(2, "")),
                lawful("level-4", "encrypts without authenticating, in key id mode 2", security(4, "0000000001")),
                lawful(
                        "channel-only",
                        "has no network parameter but the channel",
                        claims(declared -> declared.withValue(Names.PARAMETERS, "0"))),
                lawful(
                        "body-numbers",
                        "gives both disputed TLVs type 9, on another port",
                        claims(declared -> declared.withSettings(
                                Fields.of(Names.TLV_NUMBERS, "body").with(Names.PORT, 49_191)))),
                new Variant(
                        "draft-06",
                        "numbers its TLVs as deployed stacks do",
                        Set.of("MLE-11.3-d1"),
                        claims(declared -> declared.withSettings(Fields.of(Names.TLV_NUMBERS, "draft-06")))::firmware),
                new Variant(
                        "unsecured",
                        "does not use MLE security",
                        Set.of("MLE-7-3", "MLE-8-3"),
                        security(0, "01")::firmware));
    }

    static Variant lawful(String name, String description, Tamper tamper) {
        return new Variant(name, description, tamper::firmware);
    }

    private static Tamper security(int level, String keyIdentifier) {
        return claims(declared ->
                declared.withValue(Names.SECURITY_LEVEL, level).withValue(Names.KEY_IDENTIFIER, keyIdentifier));
    }

    private static Claims slowTimers(Claims declared) {
        return declared.withTimer(Names.RESPONSE, SLOW_RESPONSE)
                .withTimer(Names.ADVERTISEMENT, 30_000)
                .withTimer(Names.LINK_TIMEOUT, 120_000)
                .withTimer(Names.URT, 3000)
                .withTimer(Names.MRT, 8000);
    }

    private static Tamper silentWhenFull() {
        return Tamper.around((node, boot) -> boot.apply(new ForwardingPlatform(node.platform()) {
                    @Override
                    public void transmit(Frame frame) {
                        Message message =
                                Datagram.open(frame, node.key()).orElseThrow().message();
                        if (!message.is(Command.LINK_REJECT) || !message.has(Tlv.RESPONSE)) {
                            super.transmit(frame);
                        }
                    }
                }))
                .declaring(declared -> declared.withCapability(Names.REJECTS_WHEN_FULL, false));
    }

    private static Tamper lateStart() {
        return Tamper.around((node, boot) -> new ForwardingStack(boot.apply(node.platform())) {
                    private final long ready = node.platform().now() + SLOW_STARTUP;

                    @Override
                    public void receive(Frame frame) {
                        if (node.platform().now() >= ready) {
                            super.receive(frame);
                        }
                    }
                })
                .declaring(declared -> declared.withTimer(Names.STARTUP, SLOW_STARTUP));
    }

    private static Tamper responder() {
        return withoutRequestAction(Tamper.parts(new Parts()))
                .hiding(Names.SENDS_LINK_REQUESTS)
                .hiding(Names.CHALLENGE_BACK);
    }

    private static Tamper answeringMembersOnly() {
        return Tamper.inbox((node, neighbours) -> new Inbox(node, neighbours) {
            private final Set<Ipv6Address> members = new HashSet<>();

            @Override
            protected boolean hasLawfulContent(Datagram datagram) {
                if (node.network().numbering().asksForParameters(datagram.message())) {
                    return members.contains(datagram.source()) && super.hasLawfulContent(datagram);
                }
                if (datagram.message().is(Command.LINK_REQUEST)) {
                    members.add(datagram.source());
                }
                return super.hasLawfulContent(datagram);
            }
        });
    }

    private static Tamper withoutRequestAction(Tamper base) {
        return reference -> new Firmware() {
            @Override
            public Set<String> actions() {
                return reference.actions().stream()
                        .filter(action -> !action.equals(Names.LINK_REQUEST))
                        .collect(Collectors.toSet());
            }

            @Override
            public Claims claims() {
                return reference.claims();
            }

            @Override
            public Stack boot(Platform platform, Fields configuration) {
                return base.applyTo(reference).boot(platform, configuration);
            }
        };
    }

    private static Tamper rateLimited() {
        return Tamper.inbox((node, neighbours) -> new Inbox(node, neighbours) {
                    private long busyUntil;

                    @Override
                    protected boolean hasLawfulContent(Datagram datagram) {
                        if (!datagram.message().has(Tlv.CHALLENGE)) {
                            return super.hasLawfulContent(datagram);
                        }
                        if (node.platform().now() < busyUntil) {
                            return false;
                        }
                        busyUntil = node.platform().now() + REQUEST_GAP;
                        return true;
                    }
                })
                .declaring(declared -> declared.withTimer(Names.REQUEST_GAP, REQUEST_GAP));
    }

    private static Tamper forgettingInSilence() {
        return Tamper.inbox((node, neighbours) -> new Inbox(node, neighbours) {
            private final Map<Ipv6Address, Long> heard = new HashMap<>();

            @Override
            protected boolean isFresh(Datagram datagram) {
                long silence = node.platform().now() - heard.getOrDefault(datagram.source(), 0L);
                return silence > node.claims().timers().number(Names.LINK_TIMEOUT) || super.isFresh(datagram);
            }

            @Override
            protected void remember(Datagram datagram) {
                super.remember(datagram);
                heard.put(datagram.source(), node.platform().now());
            }
        });
    }

    private static Tamper forgettingOnReject() {
        return Tamper.inbox((node, neighbours) -> new Inbox(node, neighbours) {
            private final Set<Ipv6Address> forgotten = new HashSet<>();

            @Override
            protected boolean isFresh(Datagram datagram) {
                return forgotten.contains(datagram.source()) || super.isFresh(datagram);
            }

            @Override
            protected void remember(Datagram datagram) {
                super.remember(datagram);
                if (datagram.message().is(Command.LINK_REJECT)) {
                    forgotten.add(datagram.source());
                } else {
                    forgotten.remove(datagram.source());
                }
            }
        });
    }
}

package dev.meshcert.device.agent;

import dev.meshcert.bytes.MalformedException;
import dev.meshcert.device.BadFieldException;
import dev.meshcert.device.Device;
import dev.meshcert.device.DisturbedException;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Input;
import dev.meshcert.device.Output;
import dev.meshcert.device.RefusedException;
import dev.meshcert.device.UnsupportedException;
import dev.meshcert.text.Printable;
import java.util.ArrayList;
import java.util.List;

/** The agent's end: offers a {@link Device} to a host, one request at a time. */
public final class AgentServer {
    private static final int MAX_HELD_FRAMES = 64;

    private final Device device;
    private final List<Frame> held = new ArrayList<>();
    private boolean greeted;
    private int lastSequence;
    private List<String> lastReply = List.of();

    public AgentServer(Device device) {
        this.device = device;
    }

    /** The lines to send for a received one: none when it is noise. */
    public List<String> answer(String received) {
        Line request;
        try {
            request = Line.decode(Line.Sender.HOST, received);
        } catch (MalformedException e) {
            return List.of();
        }
        if (!greeted && !request.verb().equals("hello")) {
            return List.of(reply(request, "booted", Fields.NONE));
        }
        if (greeted && request.sequence() == lastSequence) {
            return lastReply;
        }
        if (greeted && request.sequence() != Line.after(lastSequence)) {
            return List.of(reply(request, "sequence", Fields.of("next", Line.after(lastSequence))));
        }
        greeted = true;
        lastSequence = request.sequence();
        lastReply = execute(request);
        return lastReply;
    }

    private List<String> execute(Line request) {
        try {
            return closing(request, "ok", carryOut(request.verb(), request.fields()));
        } catch (UnsupportedException e) {
            return closing(request, "err", Fields.of("code", "unsupported"));
        } catch (RefusedException | BadFieldException e) {
            return closing(request, "err", Fields.of("code", "refused").with("why", String.valueOf(e.getMessage())));
        } catch (DisturbedException e) {
            restarted();
            List<String> lines = new ArrayList<>();
            for (Output output : device.drain()) {
                if (output instanceof Output.Log log) {
                    lines.add(Printable.of(log.text()));
                }
            }
            lines.add(reply(request, "booted", Fields.NONE));
            return lines;
        }
    }

    private Fields carryOut(String verb, Fields fields) {
        switch (verb) {
            case "hello" -> {
                device.advance(device.now());
                return AgentFields.of(device.greeting());
            }
            case "reset" -> restart(new Input.Reset(fields.number("seed", 0)));
            case "reboot" -> restart(new Input.Reboot());
            case "start" -> device.apply(new Input.Start(fields));
            case "link" ->
                device.apply(new Input.Link(
                        fields.integer("link", 0, AgentFields.MAX_LINK),
                        fields.flag("up"),
                        fields.without("link", "up")));
            case "rx" -> receive(fields);
            case "step" -> step(fields);
            case "poll" -> device.advance(device.now());
            default -> device.apply(new Input.Action(verb, fields));
        }
        return Fields.NONE;
    }

    private void restart(Input input) {
        device.apply(input);
        device.drain();
        restarted();
    }

    private void restarted() {
        greeted = false;
        held.clear();
    }

    private void receive(Fields fields) {
        if (fields.flag("hold") && held.size() == MAX_HELD_FRAMES) {
            throw new RefusedException("at most " + MAX_HELD_FRAMES + " frames can be held");
        }
        held.add(AgentFields.frame(fields));
        if (!fields.flag("hold")) {
            List<Frame> frames = List.copyOf(held);
            held.clear();
            device.apply(new Input.Receive(frames));
        }
    }

    private void step(Fields fields) {
        if (!device.greeting().steppedClock()) {
            throw UnsupportedException.lacking("step");
        }
        device.advance(device.now() + fields.integer("ms", 0, Integer.MAX_VALUE));
    }

    private List<String> closing(Line request, String verb, Fields fields) {
        List<String> lines = new ArrayList<>();
        int events = 0;
        for (Output output : device.drain()) {
            Fields place = Fields.of("i", events).with("t", wrapped(output.time()));
            if (output instanceof Output.Transmission sent) {
                lines.add(reply(request, "tx", place.with(AgentFields.of(sent.frame()))));
                events++;
            } else if (output instanceof Output.Event event) {
                lines.add(reply(request, event.name(), place.with(event.fields())));
                events++;
            } else if (output instanceof Output.Log log) {
                lines.add(Printable.of(log.text()));
            }
        }
        lines.add(reply(
                request,
                verb,
                Fields.of("t", wrapped(device.now())).with("n", events).with(fields)));
        return lines;
    }

    private static long wrapped(long time) {
        return time & 0xffff_ffffL;
    }

    private static String reply(Line request, String verb, Fields fields) {
        return new Line(Line.Sender.AGENT, request.sequence(), verb, fields).encode();
    }
}

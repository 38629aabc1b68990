package dev.meshcert.umesh.faults;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.umesh.wire.Attribute;
import dev.meshcert.umesh.wire.Constraint;
import dev.meshcert.umesh.wire.Metric;
import dev.meshcert.umesh.wire.RoutingMessage.Reply;
import dev.meshcert.umesh.wire.RoutingMessage.Request;
import dev.meshcert.umesh.wire.RoutingMessage.RouteError;
import java.util.function.UnaryOperator;

/** Copies of a uORP message with one thing changed. */
final class MessageEdits {
    private MessageEdits() {}

    static Request withId(Request request, long id) {
        return new Request(id, request.address(), request.constraints());
    }

    static Request cutAddress(Request request, int size) {
        Bytes address = request.address();
        return new Request(request.id(), address.slice(0, Math.min(size, address.length())), request.constraints());
    }

    static Request firstConstraints(Request request, int count) {
        return request.with(request.constraints().stream().limit(count).toList());
    }

    static Request shortThresholds(Request request) {
        return eachConstraint(
                request, each -> new Constraint(each.type(), each.function(), each.value(), each.threshold() & 0xffff));
    }

    static Request addingHops(Request request, int hops) {
        return eachConstraint(
                request, each -> each.type() == Metric.HOPS ? each.withValue(Math.max(0, each.value() + hops)) : each);
    }

    static Request eachConstraint(Request request, UnaryOperator<Constraint> change) {
        return request.with(request.constraints().stream().map(change).toList());
    }

    static Reply eachProperty(Reply reply, UnaryOperator<Attribute> change) {
        return new Reply(
                reply.id(),
                reply.label(),
                reply.properties().stream().map(change).toList());
    }

    static RouteError withParameterBits(RouteError error, int bits) {
        return new RouteError(
                error.error(),
                error.parameters().stream().map(each -> each.withReserved(bits)).toList());
    }
}

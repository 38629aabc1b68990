package dev.meshcert.capture.decode;

import dev.meshcert.bytes.ByteReader;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.capture.file.CapturedPacket;
import dev.meshcert.lowpan.Reassembly;
import java.util.List;
import java.util.function.BiConsumer;

/** Takes the lower layers off one capture's packets, and accounts for those that hold no datagram. */
public final class PacketDecoder {
    private final FrameLedger ledger;
    private final BiConsumer<CapturedPacket, PacketContent> receiver;
    private final Reassembly fragments;
    private final LinkSecurity security;

    // Tunnels lead back to any of these.
    final IpLayer ip;
    final SixLowpanLayer lowpan;
    final FcsDetectorPerSniffer radios;
    final EthernetLayer ethernet;
    final BluetoothLayer bluetooth;
    final TunnelLayer tunnels;
    final LinkHeaderLayer link;

    /** The receiver gets each datagram with the packet that completes it, and accounts for that packet itself. */
    public PacketDecoder(
            DecodeOptions options, FrameLedger ledger, BiConsumer<CapturedPacket, PacketContent> receiver) {
        this.ledger = ledger;
        this.receiver = receiver;
        fragments = new Reassembly(ledger);
        security = new LinkSecurity(options);
        tunnels = new TunnelLayer(this, options.ownPorts());
        ip = new IpLayer(fragments, tunnels);
        lowpan = new SixLowpanLayer(options.contexts(), fragments, ip);
        radios = new FcsDetectorPerSniffer(new RadioLayer(security, lowpan, ip), options);
        ethernet = new EthernetLayer(this);
        bluetooth = new BluetoothLayer(lowpan, ledger);
        link = new LinkHeaderLayer(this);
    }

    /** A radio frame may be held back until later ones show how it ends. */
    public void decode(CapturedPacket packet) {
        PacketInProgress decoding = new PacketInProgress(packet, ledger, receiver);
        if (packet.damaged()) {
            decoding.leaveOut(OmissionCause.BAD_FCS);
            return;
        }
        try {
            link.read(packet.origin().linkType(), new ByteReader(packet.data()), decoding);
        } catch (MalformedException e) {
            decoding.malformed();
        }
    }

    /** Decodes what was held back. */
    public void flush() {
        radios.flush();
    }

    /** After the last packet. */
    public void finish() {
        flush();
        bluetooth.finish();
        fragments.finish();
    }

    public LinkSecurity linkSecurity() {
        return security;
    }

    /** Where frames do not end as the capture says that they do. */
    public List<String> notices() {
        return radios.notices();
    }
}

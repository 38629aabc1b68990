package dev.meshcert.umesh.contract;

/** What the host can ask of a uMesh device. */
public final class Actions {
    public static final String SEND = "send";
    public static final String INSTALL_KEY = "install-key";
    public static final String SET_COUNTER = "set-counter";
    public static final String DISCOVER = "discover";
    public static final String LINK_QUALITY = "link-quality";
    public static final String LABELLED_DATA = "labelled-data";
    public static final String NEIGHBOUR_LOST = "neighbour-lost";
    public static final String NEIGHBOUR_RENAMED = "neighbour-renamed";

    private Actions() {}
}

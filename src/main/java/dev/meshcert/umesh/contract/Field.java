package dev.meshcert.umesh.contract;

/** The fields of the configuration, the actions and the events. */
public final class Field {
    public static final String MODE = "mode";
    public static final String PLAIN = "plain";
    public static final String CRC = "crc";
    public static final String ROTATION = "rotation";
    public static final String GRACE = "grace";
    public static final String ADDRESS = "address";
    public static final String TID = "tid";
    public static final String DTID = "dtid";
    public static final String STID = "stid";
    public static final String TO = "to";
    public static final String L3 = "l3";
    public static final String DATA = "data";
    public static final String USE = "use";
    public static final String KEY = "key";
    public static final String NONCE = "nonce";
    public static final String COUNTER = "counter";
    public static final String CONSTRAINTS = "constraints";
    public static final String COST = "cost";
    public static final String BANDWIDTH = "bandwidth";
    public static final String LABEL = "label";
    public static final String OUT = "out";

    private Field() {}
}

package dev.meshcert.umesh.contract;

/** What a uMesh device tells its application. */
public final class Events {
    public static final String TID = "tid";
    public static final String DELIVER = "deliver";
    public static final String ROUTE = "route";
    public static final String NO_ROUTE = "no-route";
    public static final String ROUTE_LOST = "route-lost";
    public static final String SWITCHED = "switched";
    public static final String ARRIVED = "arrived";

    private Events() {}
}

package dev.jsse.rpc;

import dev.jsse.kit.PrivateMembersContract;

class PrivateMembersTest extends PrivateMembersContract {

    PrivateMembersTest() {
        super("rpc");
    }
}

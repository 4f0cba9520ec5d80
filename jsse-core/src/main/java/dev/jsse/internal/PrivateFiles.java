package dev.jsse.internal;

import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.AclEntry;
import java.nio.file.attribute.AclEntryPermission;
import java.nio.file.attribute.AclEntryType;
import java.nio.file.attribute.AclFileAttributeView;
import java.util.Base64;
import java.util.List;

/** Writes files that only their owner can read, each whole or not at all. */
public final class PrivateFiles {

    /** How the name of a file that is still being written ends. */
    public static final String UNFINISHED = ".tmp";

    private PrivateFiles() {}

    public static String pem(String label, byte[] der) {
        String base64 = Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(der);
        return "-----BEGIN " + label + "-----\n" + base64 + "\n-----END " + label + "-----\n";
    }

    public static void write(Path file, String text) throws IOException {
        // On POSIX a temporary file is born readable by its owner alone.
        Path temporary = Files.createTempFile(file.getParent(), ".", UNFINISHED);
        try {
            AclFileAttributeView acl = Files.getFileAttributeView(temporary, AclFileAttributeView.class);
            if (acl != null) {
                acl.setAcl(List.of(AclEntry.newBuilder()
                        .setType(AclEntryType.ALLOW)
                        .setPrincipal(acl.getOwner())
                        .setPermissions(AclEntryPermission.values())
                        .build()));
            }
            // A stream, because an interrupt closes a channel.
            try (FileOutputStream out = new FileOutputStream(temporary.toFile())) {
                out.write(text.getBytes(StandardCharsets.UTF_8));
                // Else a power cut could leave the new name on an empty file.
                out.getFD().sync();
            }
            Files.move(temporary, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(temporary);
        }
    }
}

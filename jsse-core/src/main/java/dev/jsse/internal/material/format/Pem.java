package dev.jsse.internal.material.format;

import dev.jsse.internal.material.resource.ResourceOrigin;
import java.nio.CharBuffer;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Splits text into PEM blocks. It does not count on line ends, and refuses any trace of an incomplete block. */
final class Pem {

    /**
     * One block.
     *
     * @param label without white space, as in {@code PRIVATEKEY}
     */
    record Block(ResourceOrigin origin, String label, CharSequence body) {

        byte[] decode() {
            return Pem.decode(body, origin);
        }

        @Override
        public String toString() {
            return origin.name();
        }
    }

    private static final String BEGIN = "-----BEGIN";
    private static final Pattern MARKER =
            Pattern.compile("-----(BEGIN|END)([A-Z0-9#.,/\\s]{1,50}+(?:-PSS[A-Z\\s]{1,20}+)?)-----");
    /** What is left of a block whose marker lines were harmed: part of a marker, or the start of DER in base64. */
    private static final Pattern BROKEN_BLOCK =
            Pattern.compile("---(?:BEGIN|END)|(?<![A-Za-z0-9+/])MI[A-Za-z0-9+/]{58}");

    /** A comment line, unless a block was appended to it because the file lacked a final line end. */
    private static final Pattern COMMENT = Pattern.compile(
            "^ *+#(?![^\\n]*[^#\\s=:\"']-----BEGIN[A-Z0-9 ]{1,50}-----\\n++[A-Za-z0-9+/]{40})[^\\n]*+",
            Pattern.MULTILINE);

    private static final Pattern COMMENTED_BLOCK = Pattern.compile("^[ #]*+-----BEGIN|-----\\s*+M[A-Za-z0-9+/]{40}");
    private static final Pattern CONFLICT = Pattern.compile("^(?:<{7}|>{7}) ", Pattern.MULTILINE);
    private static final String COPY_AGAIN =
            "Copy it again, with each block whole from its BEGIN line to its END line.";

    private Pem() {}

    static boolean isIn(String text) {
        return text.contains("---BEGIN")
                || text.contains("---END")
                || (!text.isBlank() && BEGIN.startsWith(text.strip()));
    }

    /** Drops comment lines, and reports a block among them. Text that has lost its line ends is left as it is. */
    static String withoutComments(String text, Runnable onBlock) {
        if (text.indexOf('#') < 0 || text.strip().indexOf('\n') < 0) {
            return text;
        }
        return COMMENT.matcher(text).replaceAll(comment -> {
            if (COMMENTED_BLOCK.matcher(comment.group()).find()) {
                onBlock.run();
            }
            return "";
        });
    }

    static void forEachBlock(String text, ResourceOrigin origin, Consumer<Block> reader) {
        if (CONFLICT.matcher(text).find()) {
            throw origin.error("has the markers of a merge conflict.", "Resolve the conflict.");
        }
        Matcher marker = MARKER.matcher(text);
        int done = 0;
        for (int number = 1; marker.find(); number++) {
            ResourceOrigin block = origin.part("Block " + number);
            String label = label(marker);
            int start = marker.start();
            int body = marker.end();
            if (marker.group(1).equals("END")) {
                throw block.error("is incomplete: its BEGIN line is missing or damaged.", COPY_AGAIN);
            }
            refuseBrokenBlock(text, done, start, origin);
            if (!marker.find()
                    || marker.group(1).equals("BEGIN")
                    || !label(marker).equals(label)) {
                throw block.error("is cut short: its END line is missing or damaged.", COPY_AGAIN);
            }
            reader.accept(new Block(block, label, CharBuffer.wrap(text, body, marker.start())));
            done = marker.end();
        }
        refuseBrokenBlock(text, done, text.length(), origin);
        if (endsInsideMarker(text.substring(done))) {
            throw origin.error("is cut short: it ends inside a BEGIN line.", COPY_AGAIN);
        }
    }

    static byte[] decode(CharSequence body, ResourceOrigin origin) {
        byte[] der = PemNormalizer.fromBase64(body);
        if (der == null) {
            throw origin.error("is damaged: what stands between its BEGIN and END lines is not base64.", COPY_AGAIN);
        }
        return der;
    }

    private static String label(Matcher marker) {
        return marker.group(2).replaceAll("\\s", "");
    }

    private static void refuseBrokenBlock(String text, int from, int to, ResourceOrigin origin) {
        if (BROKEN_BLOCK.matcher(text).region(from, to).find()) {
            throw origin.error(
                    "is cut short or damaged: it has a block without proper BEGIN and END lines.", COPY_AGAIN);
        }
    }

    private static boolean endsInsideMarker(String text) {
        int lastLine = text.lastIndexOf('\n') + 1;
        String rest = text.substring(lastLine).stripLeading();
        // The output of s_client has lines of three dashes, and may end with one.
        boolean rule = rest.equals("---") && text.contains("\n---\n");
        return !rest.isEmpty() && BEGIN.startsWith(rest) && !rule;
    }
}

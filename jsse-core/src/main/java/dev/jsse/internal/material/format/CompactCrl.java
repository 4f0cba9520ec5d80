package dev.jsse.internal.material.format;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.security.AlgorithmParameters;
import java.security.GeneralSecurityException;
import java.security.InvalidKeyException;
import java.security.NoSuchAlgorithmException;
import java.security.NoSuchProviderException;
import java.security.Principal;
import java.security.PublicKey;
import java.security.Signature;
import java.security.SignatureException;
import java.security.cert.CRLException;
import java.security.cert.Certificate;
import java.security.cert.X509CRL;
import java.security.cert.X509CRLEntry;
import java.security.cert.X509Certificate;
import java.security.spec.PSSParameterSpec;
import java.util.Date;
import java.util.Objects;
import java.util.Set;
import javax.security.auth.x500.X500Principal;
import org.jspecify.annotations.Nullable;

/**
 * A CRL that takes less heap than its file, where the JDK's takes seven times as much. The JDK still parses every
 * field and verifies the signature.
 */
public final class CompactCrl extends X509CRL {

    private final CrlEncoding encoding;

    /** The same CRL without its entries. */
    private final X509CRL header;

    private final CrlEntries entries;

    CompactCrl(CrlEncoding encoding) throws CRLException {
        this.encoding = encoding;
        this.header = encoding.parseHeader();
        this.entries = new CrlEntries(encoding, header.getIssuerX500Principal());
    }

    /** Throws an {@link IllegalArgumentException} if the CRL is malformed. */
    public static CompactCrl of(X509CRL crl) {
        try {
            CompactCrl compact =
                    crl instanceof CompactCrl same ? same : read(new ByteArrayInputStream(crl.getEncoded()));
            if (compact == null) {
                throw new CRLException("Not DER");
            }
            return compact;
        } catch (IOException | CRLException e) {
            throw new IllegalArgumentException(e);
        }
    }

    /** Reads one CRL, or returns null if the input does not start as a CRL in DER does. */
    static @Nullable CompactCrl read(InputStream in) throws IOException, CRLException {
        CrlEncoding encoding = CrlEncoding.read(in);
        return encoding == null ? null : new CompactCrl(encoding);
    }

    /** The identifiers of the extensions that are critical on any entry. */
    public Set<String> criticalEntryExtensions() {
        return entries.criticalExtensions();
    }

    @Override
    public @Nullable X509CRLEntry getRevokedCertificate(X509Certificate certificate) {
        return entries.find(certificate);
    }

    @Override
    public boolean isRevoked(Certificate certificate) {
        return certificate instanceof X509Certificate x509 && entries.find(x509) != null;
    }

    /** Parses the whole CRL at once. */
    @Override
    public @Nullable X509CRLEntry getRevokedCertificate(BigInteger serial) {
        return encoding.parseWhole().getRevokedCertificate(serial);
    }

    /** Parses the whole CRL at once. */
    @Override
    public @Nullable Set<? extends X509CRLEntry> getRevokedCertificates() {
        return encoding.parseWhole().getRevokedCertificates();
    }

    @Override
    public void verify(PublicKey key)
            throws CRLException, NoSuchAlgorithmException, InvalidKeyException, SignatureException {
        verify(key, Signature.getInstance(getSigAlgName()));
    }

    @Override
    public void verify(PublicKey key, String provider)
            throws CRLException, NoSuchAlgorithmException, InvalidKeyException, NoSuchProviderException,
                    SignatureException {
        verify(key, Signature.getInstance(getSigAlgName(), provider));
    }

    private void verify(PublicKey key, Signature signature)
            throws CRLException, InvalidKeyException, SignatureException {
        signature.initVerify(key);
        if (getSigAlgName().equals("RSASSA-PSS")) {
            try {
                AlgorithmParameters parameters = AlgorithmParameters.getInstance(getSigAlgName());
                parameters.init(Objects.requireNonNullElse(getSigAlgParams(), new byte[0]));
                signature.setParameter(parameters.getParameterSpec(PSSParameterSpec.class));
            } catch (GeneralSecurityException | IOException e) {
                throw new CRLException(e);
            }
        }
        for (byte[] piece : (Iterable<byte[]>) encoding.signedPart()::iterator) {
            signature.update(piece);
        }
        if (!signature.verify(getSignature())) {
            throw new SignatureException("The signature does not match");
        }
    }

    @Override
    public byte[] getEncoded() {
        return encoding.whole();
    }

    @Override
    public byte[] getTBSCertList() {
        return CrlEncoding.join(encoding.signedPart());
    }

    @Override
    public int getVersion() {
        return header.getVersion();
    }

    @Override
    @SuppressWarnings("deprecation")
    public Principal getIssuerDN() {
        return header.getIssuerDN();
    }

    @Override
    public X500Principal getIssuerX500Principal() {
        return header.getIssuerX500Principal();
    }

    @Override
    public Date getThisUpdate() {
        return header.getThisUpdate();
    }

    @Override
    public @Nullable Date getNextUpdate() {
        return header.getNextUpdate();
    }

    @Override
    public byte[] getSignature() {
        return header.getSignature();
    }

    @Override
    public String getSigAlgName() {
        return header.getSigAlgName();
    }

    @Override
    public String getSigAlgOID() {
        return header.getSigAlgOID();
    }

    @Override
    public byte @Nullable [] getSigAlgParams() {
        return header.getSigAlgParams();
    }

    @Override
    public boolean hasUnsupportedCriticalExtension() {
        return header.hasUnsupportedCriticalExtension();
    }

    @Override
    public @Nullable Set<String> getCriticalExtensionOIDs() {
        return header.getCriticalExtensionOIDs();
    }

    @Override
    public @Nullable Set<String> getNonCriticalExtensionOIDs() {
        return header.getNonCriticalExtensionOIDs();
    }

    @Override
    public int hashCode() {
        return header.hashCode();
    }

    @Override
    public String toString() {
        return header.toString();
    }

    @Override
    public byte @Nullable [] getExtensionValue(String oid) {
        return header.getExtensionValue(oid);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof CompactCrl crl && header.equals(crl.header) && encoding.hasEntriesOf(crl.encoding);
    }
}

package dev.jsse.internal.settings;

import dev.jsse.internal.Setting;

/** A resource as its user wrote it. The text may be the key itself, so it is never printed as it is. */
public final class ResourceSettings {

    private final Setting setting;
    private final String text;
    private volatile ClassLoader classLoader;

    public ResourceSettings(Setting setting, String text, ClassLoader classLoader) {
        this.setting = setting;
        this.text = text;
        this.classLoader = classLoader;
    }

    public Setting setting() {
        return setting;
    }

    public String text() {
        return text;
    }

    public ClassLoader classLoader() {
        return classLoader;
    }

    /** The first load settles a resource's place, so later ones do without the application's loader. */
    public void releaseClassLoader() {
        classLoader = ResourceSettings.class.getClassLoader();
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof ResourceSettings that
                && setting.equals(that.setting)
                && text.equals(that.text)
                && classLoader.equals(that.classLoader);
    }

    @Override
    public int hashCode() {
        return 31 * setting.hashCode() + text.hashCode();
    }

    @Override
    public String toString() {
        return setting.toString();
    }
}

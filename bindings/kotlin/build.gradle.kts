// The AAR. scripts/package-android puts the generated code and the native libraries in place.
plugins {
    alias(libs.plugins.android.library)
    alias(libs.plugins.dokka)
    `maven-publish`
}

description = "Social key recovery that needs no memory of the vault, its trustees or its threshold."

val isForTests: Boolean by extra
val cargoTarget: File by extra

android {
    namespace = "apollo.recovery"

    defaultConfig {
        // Otherwise every app that uses the AAR would need our compileSdk.
        aarMetadata.minCompileSdk = 28
        consumerProguardFiles("consumer-rules.pro")
    }

    // Libraries get in only through NativeLibraries, which checks them.
    sourceSets.configureEach { jniLibs.directories.clear() }
    sourceSets.getByName("test").kotlin.directories += "src/testSupport/kotlin"
}

dependencies {
    implementation(variantOf(libs.jna) { artifactType("aar") })
    api(libs.coroutines.core)

    testImplementation(project(":apollo-recovery-host"))
    testImplementation(libs.kotlin.test)
}

/** Hands the native libraries to every AAR and APK, or fails unless each ABI has one from the NDK. */
abstract class NativeLibraries : DefaultTask() {
    @get:Internal abstract val source: DirectoryProperty

    @get:InputFiles val sourceFiles: FileTree get() = source.asFileTree

    @get:InputFiles abstract val rustCode: ConfigurableFileCollection

    @get:OutputDirectory abstract val output: DirectoryProperty

    @TaskAction
    fun checkAndCopy() {
        val folder: File = output.get().asFile.apply { deleteRecursively() }
        for ((abi, machine) in mapOf("arm64-v8a" to 183, "armeabi-v7a" to 40, "x86_64" to 62)) {
            val name = "$abi/libapollo_recovery_ffi.so"
            val library: File = source.file(name).get().asFile
            val fault: String? = faultOf(library, machine)
            if (fault != null) {
                throw GradleException(
                    "The native library $library $fault. Run scripts/package-android, which needs the " +
                        "NDK. For unit tests on a computer, -Papollo.forTests builds without it."
                )
            }
            library.copyTo(folder.resolve(name))
        }
    }

    /** [machine] is the processor's number in an ELF header. */
    private fun faultOf(library: File, machine: Int): String? {
        if (!library.isFile) return "is missing"
        val bytes: String = library.readText(Charsets.ISO_8859_1)
        return when {
            !bytes.startsWith("\u007fELF") || bytes.getOrNull(18)?.code != machine -> "is not for that ABI"

            // The NDK's start-up object brings this section.
            ".note.android.ident\u0000" !in bytes -> "was not linked with the NDK"

            "ffi_apollo_recovery_ffi_uniffi_contract_version\u0000" !in bytes -> "is not Apollo's"

            rustCode.any { it.lastModified() > library.lastModified() } -> "is older than the Rust code"

            else -> null
        }
    }
}

androidComponents.onVariants { variant ->
    if (isForTests) {
        variant.sources.manifests.addStaticManifestFile("src/forTests/AndroidManifest.xml")
    } else {
        val libraries = tasks.register<NativeLibraries>("${variant.name}NativeLibraries") {
            source = cargoTarget.resolve("android-libraries")
            rustCode.from(listOf("core/src", "bindings/src").map { fileTree(rootDir.resolve(it)) })
            rustCode.from(listOf(".", "core", "bindings").map { rootDir.resolve("$it/Cargo.toml") })
            rustCode.from(rootProject.files("Cargo.lock", ".cargo/config.toml"))
        }
        checkNotNull(variant.sources.jniLibs).addGeneratedSourceDirectory(libraries, NativeLibraries::output)
    }
}

// The scripts run the programs among the tests, such as Peer, from this folder.
tasks.register<Sync>("testPrograms") {
    val classPath: FileCollection = tasks.getByName<Test>("testDebugUnitTest").classpath
    // What the Android plugin has transformed is Android itself, and a second copy of JNA.
    from(classPath.filter { it.extension == "jar" && "/transformed/" !in it.invariantSeparatorsPath })
    from(classPath.filter(File::isDirectory)) {
        exclude("META-INF")
        into("classes")
    }
    into(cargoTarget.resolve("kotlin"))
}

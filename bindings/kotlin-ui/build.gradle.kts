// Every screen, and all that Android needs around the core library.
plugins {
    alias(libs.plugins.android.library)
    alias(libs.plugins.dokka)
    alias(libs.plugins.kotlin.compose)
    `maven-publish`
}

description = "Apollo's social key recovery for an Android app: screens, storage and background work."

android {
    namespace = "apollo.recovery.ui"
    resourcePrefix = "apollo_"
    buildFeatures.compose = true
    sourceSets.getByName("test").kotlin.directories += "$rootDir/bindings/kotlin/src/testSupport/kotlin"
}

kotlin.explicitApi()

dependencies {
    api(project(":apollo-recovery"))
    api(libs.activity.compose)
    api(libs.compose.material3)
    api(libs.compose.ui)
    implementation(libs.compose.foundation)
    implementation(libs.core)
    implementation(libs.coroutines)
    implementation(libs.lifecycle.runtime)
    implementation(libs.lifecycle.viewmodel)
    implementation(libs.navigation)
    implementation(libs.work)
    implementation(libs.zxing)
}

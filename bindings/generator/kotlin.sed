# What uniffi's Kotlin lacks. scripts/generate-bindings applies it.

# A variant without fields prints as its name, and not as BackupState$Complete@23fe1d71.
s/^( +)object ([A-Za-z]+ : [A-Za-z]+\(\))/\1data object \2/

# A record's later fields need a default, which uniffi cannot give to an enum. swift.sed has the same.
s/(val `standing`: Standing) *$/\1 = Standing.NoCard/
s/(val `channel`: ContactChannel) *$/\1 = ContactChannel.UNKNOWN/
s/(val `codeEntry`: CodeEntry) *$/\1 = CodeEntry.LongCode/
s/(val `channelPolicy`: ChannelPolicy) *$/\1 = ChannelPolicy.COMPATIBLE/
s/(val `protection`: Protection) *$/\1 = Protection.UNKNOWN/

# uniffi calls a constructor for a default duration, and Java's has none.
s/= java\.time\.Duration\(\)/= java.time.Duration.ZERO/

# What only the wrappers call is no part of the API. NativeDevice was released as public, and stays so.
s/^(public )?((interface|object|open class|sealed class|data class) (FfiConverterType)?Native(Import|Ntfy|Sync))/internal \2/
s/ fun (`native[A-Z])/ internal fun \1/

# Android has java.lang.ref.Cleaner only from API 33. With JNA's everywhere, the tests run what every phone runs.
/^private fun UniffiCleaner.Companion.create\(\)/,/^    }$/c\
private fun UniffiCleaner.Companion.create(): UniffiCleaner = UniffiJnaCleaner()
/^private class JavaLangRefClean/,/^}$/d

pub fn build() -> anyhow::Result<std::path::PathBuf> {
    anyhow::bail!("x")
}

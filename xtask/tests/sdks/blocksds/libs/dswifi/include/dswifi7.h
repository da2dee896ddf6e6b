/* The part of DSWiFi's interface that the template uses. */
void Wifi_Update(void);
#define installWifiFIFO() (void)0

// SPDX-License-Identifier: GPL-2.0-only
/* The baseline for the time that a program takes to start. */
int main(void)
{
	return 0;
}

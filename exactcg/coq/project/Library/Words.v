(* Machine words, the unsigned integers of 63 bits. A sum or a product that overflows only gets smaller, so the
   check keeps lower bounds in them and need not watch for that.

      word k == the word of the natural number k
   natural w == the natural number of the word w
      real w == its real number
     small k == k is at most 2^20 *)
From Coq Require Import Zdiv.
From ExactCG Require Import Prelude.

Lemma word_eqP : Equality.axiom Uint63.eqb.
Proof. by move=> a b; apply: (iffP idP) => /eqb_spec. Qed.

Canonical word_eqType := EqType int (EqMixin word_eqP).

Definition word (k : nat) : int := of_Z (Z.of_nat k).
Definition natural (w : int) : nat := Z.to_nat (to_Z w).
Definition real (w : int) : R := IZR (to_Z w).
Definition small (k : nat) : bool := (Z.of_nat k <=? 2 ^ 20)%Z.

Lemma wB_value : wB = (2 ^ 63)%Z.
Proof. by []. Qed.

Lemma naturalE w : to_Z w = Z.of_nat (natural w).
Proof. by rewrite Z2Nat.id //; case: (to_Z_bounded w). Qed.

Section Natural.
Implicit Types a b : int.

Let fits k := (Z.of_nat k < 2 ^ 63)%Z.

Let natural_of w k : fits k -> to_Z w = (Z.of_nat k mod wB)%Z -> natural w = k.
Proof. by rewrite /fits /natural wB_value => bound ->; rewrite Z.mod_small; lia. Qed.

Lemma wordK k : (Z.of_nat k < 2 ^ 63)%Z -> natural (word k) = k.
Proof. by move/natural_of; apply; rewrite of_Z_spec. Qed.

Lemma naturalD a b : (Z.of_nat (natural a + natural b) < 2 ^ 63)%Z -> natural (a + b) = natural a + natural b.
Proof. by move/natural_of; apply; rewrite add_spec !naturalE Nat2Z.inj_add. Qed.

Lemma naturalM a b : (Z.of_nat (natural a * natural b) < 2 ^ 63)%Z -> natural (a * b) = natural a * natural b.
Proof. by move/natural_of; apply; rewrite mul_spec !naturalE Nat2Z.inj_mul. Qed.

Lemma natural_div a b : natural (a / b) = natural a %/ natural b.
Proof.
rewrite {1}/natural div_spec !naturalE; have [->|b_gt0] := posnP (natural b); first by rewrite Zdiv_0_r divn0.
rewrite -[RHS]Nat2Z.id; congr Z.to_nat.
by apply/esym/(Z.div_unique_pos _ _ _ (Z.of_nat (natural a %% natural b))); lia.
Qed.

Lemma natural_mod a b : natural (a mod b) = natural a %% natural b.
Proof.
rewrite {1}/natural mod_spec !naturalE; have [->|b_gt0] := posnP (natural b); first by rewrite Zmod_0_r modn0 Nat2Z.id.
by rewrite -(Z.mod_unique_pos _ _ (Z.of_nat (natural a %/ natural b)) (Z.of_nat (natural a %% natural b))); lia.
Qed.

Lemma natural_lt a b : (a <? b)%uint63 = (natural a < natural b).
Proof. by case: ltbP; rewrite !naturalE; lia. Qed.

End Natural.

Section Real.
Local Open Scope ring_scope.
Implicit Types a b : int.

Lemma real_ge0 a : 0 <= real a.
Proof. by apply/RleP/IZR_le; case: (to_Z_bounded a). Qed.

Lemma real0 : real 0 = 0.
Proof. by []. Qed.

Lemma real_natural a : real a = (natural a)%:R.
Proof. by rewrite /real naturalE -INR_IZR_INZ INRE. Qed.

Lemma real_le a b : (a <=? b)%uint63 = (real a <= real b).
Proof. by rewrite !real_natural ler_nat; case: lebP; rewrite !naturalE; lia. Qed.

Lemma real_lt a b : (a <? b)%uint63 = (real a < real b).
Proof. by rewrite !real_natural ltr_nat natural_lt. Qed.

Lemma real_add a b : real (a + b) <= real a + real b.
Proof. by rewrite -RplusE -plus_IZR; apply/RleP/IZR_le; rewrite add_spec !naturalE; apply: Z.mod_le => //; lia. Qed.

Lemma real_mul a b : real (a * b) <= real a * real b.
Proof. by rewrite -RmultE -mult_IZR; apply/RleP/IZR_le; rewrite mul_spec !naturalE; apply: Z.mod_le => //; lia. Qed.

Lemma real_sub a b : (b <=? a)%uint63 -> real (a - b) = real a - real b.
Proof.
move/lebP => le; rewrite -RminusE -minus_IZR /real sub_spec Z.mod_small //.
by move: (to_Z_bounded a) (to_Z_bounded b); lia.
Qed.

Lemma real_div a b : real (a / b) * real b <= real a.
Proof. by rewrite !real_natural -natrM ler_nat natural_div leq_trunc_div. Qed.

Lemma real_high_half a b : real (mulc a b).1 * IZR (2 ^ 63) <= real a * real b.
Proof.
rewrite -!RmultE -!mult_IZR; apply/RleP/IZR_le; rewrite (mulc_spec a b) wB_value.
by case: (to_Z_bounded (mulc a b).2); lia.
Qed.

End Real.

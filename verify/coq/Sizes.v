(* What the checker's comparisons mean at a large enough S. *)
From Coq Require Import Lia.
From Gridbound Require Import Definitions Greedy Checker.

Ltac conjuncts :=
  repeat match goal with
  | H : _ && _ = true |- _ => apply andb_prop in H; destruct H
  | H : (_ <=? _) = true |- _ => apply Z.leb_le in H
  | H : (_ <? _) = true |- _ => apply Z.ltb_lt in H
  | H : (_ =? _) = true |- _ => apply Z.eqb_eq in H
  end.

Lemma same_spec x y : reflect (x = y) (same x y).
Proof.
  destruct x as [a b], y as [c d]. unfold same. cbn.
  destruct (Z.eqb_spec a c), (Z.eqb_spec b d); constructor; congruence.
Qed.

Lemma size_eq_dec (x y : size) : {x = y} + {x <> y}.
Proof. destruct (same_spec x y); auto. Qed.

Lemma volume_at S l : worth (at_size S) l = at_size S (worth fst l, worth snd l).
Proof. induction l as [|x l IH]; [reflexivity|]. rewrite !worth_cons, IH. unfold at_size. cbn [fst snd]. ring. Qed.

(* The setting has been checked, and S is large enough for it. *)
Definition suits (X : setting) (S : Z) : Prop := setting_ok X = true /\ first_size X <= S /\ wobble X < S.

Section Sizes.
  Context {X : setting} {S : Z} (Hsuits : suits X S).

  Lemma at_most_spec x y : at_most X x y = true -> at_size S x <= at_size S y.
  Proof. destruct Hsuits as (_ & ? & _). unfold at_most, at_size. intros. conjuncts. nia. Qed.

  Lemma below_spec x y : below X x y = true -> at_size S x < at_size S y.
  Proof. destruct Hsuits as (_ & ? & _). unfold below, at_size. intros. conjuncts. nia. Qed.

  Lemma bin_ok_spec bin : bin_ok X bin = true ->
    0 < at_size S bin /\ at_size S (lowest X) <= at_size S bin <= at_size S (highest X) /\
    (S - wobble X) * fst bin <= at_size S bin <= (S + wobble X) * fst bin.
  Proof.
    unfold bin_ok. intros H. conjuncts. apply below_spec in H. apply at_most_spec in H1, H2.
    unfold at_size in *. cbn [fst snd] in *. lia.
  Qed.

  Lemma setting_spec :
    bin_ok X (highest X) = true /\ 0 <= wobble X < S /\ 0 < numerator X /\
    forall item, In item (stock X) -> 0 <= fst item /\ 0 < at_size S (snd item) <= at_size S (highest X).
  Proof.
    destruct Hsuits as (H & _ & ?). unfold setting_ok in H. conjuncts. do 3 (split; [auto|]).
    intros item Hin. rewrite forallb_forall in H. specialize (H item Hin). conjuncts.
    apply below_spec in H5. apply at_most_spec in H4. unfold at_size in *. cbn [fst snd] in *. lia.
  Qed.

  Lemma size_spec s : In s (sizes X) -> 0 < at_size S s <= at_size S (highest X).
  Proof. intros H. apply in_map_iff in H as (item & <- & H). now apply setting_spec. Qed.

  Lemma volume_nonneg l : incl l (sizes X) -> 0 <= worth (at_size S) l.
  Proof. intros H. apply worth_nonneg. intros s Hs. apply H, size_spec in Hs. lia. Qed.

  Lemma capped_spec price steps : forall choices space top, capped X steps price choices space top = true ->
    forall l, l <> [] -> incl l choices -> incl l (sizes X) -> worth (at_size S) l <= at_size S space -> worth price l <= top.
  Proof.
    induction steps as [|steps IH]; intros choices space top H l Hne Hin Hsizes Hfits; [discriminate|].
    destruct choices as [|s others]; [now apply incl_l_nil in Hin|].
    cbn [capped] in H. apply andb_prop in H as [Hothers H].
    destruct (in_dec size_eq_dec s l) as [Hs|Hs].
    - apply in_split in Hs as (l1 & l2 & ->).
      assert (Hsub : incl (l1 ++ l2) (l1 ++ s :: l2)) by auto with datatypes.
      rewrite <- (worth_perm _ _ _ (Permutation_middle l1 l2 s)), worth_cons in Hfits.
      rewrite <- (worth_perm _ _ _ (Permutation_middle l1 l2 s)), worth_cons.
      pose proof (volume_nonneg _ (incl_tran Hsub Hsizes)).
      destruct (below X space s) eqn:E; [apply below_spec in E; lia|]. conjuncts.
      destruct (l1 ++ l2) as [|y rest]; [rewrite worth_nil; lia|].
      enough (worth price (y :: rest) <= top - price s) by lia.
      eapply IH; eauto using incl_tran; [discriminate|]. unfold at_size in *. cbn [fst snd]. lia.
    - eapply IH; eauto. intros x Hx. destruct (Hin x Hx); [congruence|assumption].
  Qed.
End Sizes.
